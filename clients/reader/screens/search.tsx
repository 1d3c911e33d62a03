import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { useList } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { wiki } from '../lib/wiki.js';
import { More } from '../parts/lists.js';
import { Refusal } from '../parts/refusal.js';

export function SearchScreen({ route }: ScreenProps): VNode | null {
  // Older DokuWikis put the query in `id`.
  const query = route.q || route.id;
  const list = useList(
    async (cursor) => {
      const found = await wiki.call('wiki.search', query, { forgiving: true, cursor });
      return { ...found, items: found.hits, query };
    },
    [route.visit],
  );
  useArrival(`Search for “${list.value?.query ?? ''}”`, list.value !== undefined);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const { items, total, suggestion } = list.value;
  return (
    <div class="screen">
      <h1>Search for “{list.value.query}”</h1>
      <p class="faint">
        {total === 1
          ? 'One page matches.'
          : total > 0
            ? `${total.toLocaleString()} pages match, the best first.`
            : 'No page matches.'}
        {suggestion && (
          <>
            {' '}
            Did you mean <a href={href({ do: 'search', q: suggestion })}>{suggestion}</a>?
          </>
        )}
      </p>
      <ol class="results">
        {items.map(({ id, title, anchor, snippet }) => (
          <li key={id}>
            <a href={href({ id }, anchor)}>{title}</a> <span class="faint">{id}</span>
            <p class="snippet" dangerouslySetInnerHTML={{ __html: snippet }} />
          </li>
        ))}
      </ol>
      <More list={list} />
    </div>
  );
}
