import type { VNode } from 'preact';
import { useArrival } from '../lib/arrival.js';
import { useList } from '../lib/loading.js';
import { wordsIn } from '../lib/marking.js';
import { href, type ScreenProps } from '../lib/route.js';
import { Level, wiki } from '../lib/wiki.js';
import { More } from '../parts/lists.js';
import { Refusal } from '../parts/refusal.js';

export function SearchScreen({ route }: ScreenProps): VNode | null {
  // Older DokuWikis put the query in `id`.
  const query = route.q || route.id;
  const kind = route.kind === 'media' ? 'media' : 'page';
  const list = useList(
    async (cursor) => {
      const found = await wiki.call('wiki.search', query, { forgiving: true, cursor, kind });
      const mayCreate =
        found.total === 0 &&
        query.trim() !== '' &&
        (await wiki.call('core.aclCheck', query).catch(() => 0)) >= Level.create;
      return { ...found, items: found.hits, query, mayCreate, areFiles: kind === 'media' };
    },
    [route.visit],
  );
  useArrival(`Search for “${list.value?.query ?? ''}”`, !list.isLoading && !list.error);
  if (!list.value) return list.error ? <Refusal error={list.error} /> : null;

  const { items, total, suggestion, areFiles, mayCreate } = list.value;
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
      {mayCreate && !areFiles && (
        <a class="button" href={href({ do: 'new', title: query })}>
          Create this page
        </a>
      )}
      <ol class="results">
        {items.map(({ id, title, anchor, snippet }) => (
          <li key={id}>
            <a href={areFiles ? href({ do: 'media', image: id }) : href({ s: wordsIn(snippet), id }, anchor)}>
              {title}
            </a>{' '}
            <span class="faint">{id}</span>
            <p class="snippet" dir="auto" dangerouslySetInnerHTML={{ __html: snippet }} />
          </li>
        ))}
      </ol>
      <More list={list} />
    </div>
  );
}
