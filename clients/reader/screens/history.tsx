import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { useList } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { wiki } from '../lib/wiki.js';
import { ChangeNote, More, Time } from '../parts/lists.js';
import { PageHead } from '../parts/page-head.js';
import { Refusal } from '../parts/refusal.js';

export function HistoryScreen({ route }: ScreenProps): VNode | null {
  const list = useList(
    async (cursor) => {
      const view = await wiki.call('wiki.view', route.id, { redirect: false });
      const { revisions, next } = await wiki.call('wiki.getRevisions', view.id, { cursor });
      return { view, items: revisions, next };
    },
    [route.visit],
  );
  useArrival(`History of ${list.value?.view.title ?? ''}`, list.value !== undefined);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const { view, items } = list.value;
  const { id } = view;
  return (
    <div class="screen">
      <PageHead view={view} isAbout />
      <h1>History</h1>
      {items.length === 0 && <p class="faint">This page has never been saved.</p>}
      <ul class="rows dated">
        {items.map((entry, at) => (
          <li key={entry.revision}>
            <Time time={entry.time} />
            <span class="what">
              {entry.revision === view.revision && <span class="badge current">current</span>}
              <ChangeNote {...entry} />
              <span class="faint">
                {entry.sizechange < 0 ? '−' : '+'}
                {Math.abs(entry.sizechange).toLocaleString()} bytes
              </span>
            </span>
            <span class="links">
              {entry.type !== 'D' && <a href={href({ id, rev: entry.revision })}>View</a>}
              <a href={href({ id, do: 'diff', rev: items[at + 1]?.revision, to: entry.revision })}>Changes</a>
            </span>
          </li>
        ))}
      </ul>
      <More list={list} label="Show older versions" />
    </div>
  );
}
