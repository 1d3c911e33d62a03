import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { useList } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { wiki, WIKI_URL } from '../lib/wiki.js';
import { More } from '../parts/lists.js';
import { Refusal } from '../parts/refusal.js';

export function SearchScreen({ route }: ScreenProps): VNode | null {
  // Older DokuWikis put the query in `id`.
  const query = route.q || route.id;
  const kind = route.kind === 'media' ? 'media' : 'page';
  const list = useList(
    async (cursor) => {
      const found = await wiki.call('wiki.search', query, { forgiving: true, cursor, kind });
      return { ...found, items: found.hits, query, areFiles: kind === 'media' };
    },
    [route.visit],
  );
  useArrival(`Search for “${list.value?.query ?? ''}”`, list.value !== undefined);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const { items, total, suggestion, areFiles } = list.value;
  const noun = areFiles ? 'file' : 'page';
  const searchFor = (q: string, inFiles: boolean): string =>
    href({ do: 'search', q, kind: inFiles ? 'media' : '' });
  return (
    <div class="screen">
      <h1>Search for “{list.value.query}”</h1>
      <nav class="chips" aria-label="What to search">
        {[false, true].map((inFiles) => (
          <a
            key={inFiles}
            href={searchFor(query, inFiles)}
            aria-current={inFiles === areFiles ? 'page' : undefined}
          >
            {inFiles ? 'Files' : 'Pages'}
          </a>
        ))}
      </nav>
      <p class="faint">
        {total === 1
          ? `One ${noun} matches.`
          : total > 0
            ? `${total.toLocaleString()} ${noun}s match, the best first.`
            : `No ${noun} matches.`}
        {suggestion && (
          <>
            {' '}
            Did you mean <a href={searchFor(suggestion, areFiles)}>{suggestion}</a>?
          </>
        )}
      </p>
      <ol class="results">
        {items.map(({ id, title, anchor, snippet }) => (
          <li key={id}>
            <a href={areFiles ? `${WIKI_URL}media/${encodeURIComponent(id)}` : href({ id }, anchor)}>
              {title}
            </a>{' '}
            <span class="faint">{id}</span>
            <p class="snippet" dangerouslySetInnerHTML={{ __html: snippet }} />
          </li>
        ))}
      </ol>
      <More list={list} />
    </div>
  );
}
