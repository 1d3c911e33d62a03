import type { VNode } from 'preact';
import type { Change } from 'wikiwire/client';
import { useArrival } from '../lib/arrival.js';
import { useList } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { namespaceOf, wiki } from '../lib/wiki.js';
import { ChangeNote, More, Time } from '../parts/lists.js';
import { Refusal } from '../parts/refusal.js';

const LIMIT = 50;
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });

export function RecentScreen({ route }: ScreenProps): VNode | null {
  // DokuWiki's link names the page that one came from, and means its namespace.
  const namespace = route.ns || namespaceOf(route.id);
  const list = useList(
    async (cursor) => {
      const found = await wiki.call('wiki.getChanges', { order: 'newest', limit: LIMIT, cursor, namespace });
      return { items: found.changes, next: found.changes.length === LIMIT ? found.cursor : undefined };
    },
    [route.visit],
  );
  useArrival('Recent changes', !list.isLoading && !list.error);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const days: { day: string; changes: Change[] }[] = [];
  for (const change of list.value.items) {
    const day = DAY.format(new Date(change.time));
    if (days.at(-1)?.day !== day) days.push({ day, changes: [] });
    days.at(-1)?.changes.push(change);
  }
  return (
    <div class="screen">
      <h1>Recent changes</h1>
      {namespace && (
        <p>
          Only in {namespace}. <a href={href({ do: 'recent' })}>Show the whole wiki</a>
        </p>
      )}
      {days.length === 0 && <p class="faint">Nothing has changed yet.</p>}
      {days.map(({ day, changes }) => (
        <section>
          <h2>{day}</h2>
          <ul class="rows">
            {changes.map((change) => (
              <Row change={change} />
            ))}
          </ul>
        </section>
      ))}
      <More list={list} label="Show older changes" />
    </div>
  );
}

function Row({ change }: { readonly change: Change }): VNode {
  const { kind, id, revision, time } = change;
  return (
    <li>
      <Time time={time} format="time" />
      <span class="what">
        <a href={kind === 'page' ? href({ id }) : href({ do: 'media', image: id })}>{id}</a>
        {kind === 'media' && <span class="badge">file</span>}
        <ChangeNote {...change} />
      </span>
      {kind === 'page' && (
        <span class="links">
          <a href={href({ id, do: 'diff', to: revision })} aria-label={`Changes to ${id}`}>
            Changes
          </a>
        </span>
      )}
    </li>
  );
}
