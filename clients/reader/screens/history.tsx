import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useArrival } from '../lib/arrival.js';
import { useList } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { viewOf, wiki } from '../lib/wiki.js';
import { ChangeNote, More, Time } from '../parts/lists.js';
import { PageHead } from '../parts/page-head.js';
import { Refusal } from '../parts/refusal.js';

export function HistoryScreen({ route }: ScreenProps): VNode | null {
  const [ticked, setTicked] = useState<readonly number[]>([]);
  const list = useList(
    async (cursor) => {
      const view = await viewOf(route.id, { redirect: false });
      const { revisions, next } = await wiki.call('wiki.getRevisions', view.id, { cursor });
      return { view, items: revisions, next };
    },
    [route.visit],
  );
  useArrival(`History of ${list.value?.view.title ?? ''}`, !list.isLoading && !list.error);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const { view, items } = list.value;
  const { id } = view;
  const [newer, older] = items.filter(({ revision }) => ticked.includes(revision));
  const tick = (revision: number): void =>
    setTicked(
      ticked.includes(revision)
        ? ticked.filter((each) => each !== revision)
        : [...ticked.slice(-1), revision],
    );
  return (
    <div class="screen">
      <PageHead view={view} isAbout />
      <h1>History</h1>
      {items.length === 0 && <p class="faint">This page has never been saved.</p>}
      <ul class="rows dated">
        {items.map((entry, at) => (
          <li key={entry.revision}>
            <label class="check">
              <input
                type="checkbox"
                checked={ticked.includes(entry.revision)}
                onChange={() => tick(entry.revision)}
              />
              <Time time={entry.time} />
            </label>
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
      {items.length > 1 && (
        <p class="compare" role="status">
          {newer && older ? (
            <a
              class="button primary"
              href={href({ id, do: 'diff', rev: older.revision, to: newer.revision })}
            >
              Compare the two
            </a>
          ) : (
            <span class="faint">Tick two versions to compare them.</span>
          )}
        </p>
      )}
    </div>
  );
}
