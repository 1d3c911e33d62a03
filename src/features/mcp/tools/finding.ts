import { plainExcerpt } from '../../../content/search/snippets/source-snippets.js';
import { wikiGetChanges } from '../../../protocol/api/methods/changes.js';
import { coreGetPageBackLinks } from '../../../protocol/api/methods/links.js';
import { wikiQuery } from '../../../protocol/api/methods/query.js';
import { wikiSearch } from '../../../protocol/api/methods/search.js';
import { wikiGetTree } from '../../../protocol/api/methods/viewing.js';
import { changeType } from '../../../protocol/api/results.js';
import { goingOn, pageOf, pagingParams, shortened } from '../paging.js';
import { answer, defineTool, optionsOf, READING } from '../tool.js';

const [MOST_KEYS, MOST_VALUES] = [40, 20];

export const search = defineTool({
  name: 'search',
  title: 'Search the wiki',
  description:
    'Finds pages or files by their words, best first. It forgives typos, missing accents and an unfinished last word. Use a few words, not a sentence. "A phrase" in quotes must occur, and -word must not. A hit\'s anchor names the section for read_page.',
  params: {
    query: wikiSearch.params.query,
    namespace: optionsOf(wikiSearch).namespace,
    kind: optionsOf(wikiSearch).kind,
    ...pagingParams(10),
  },
  ...READING,
  async run({ call }, { query, ...options }) {
    const { total, hits, suggestion, next } = await call(wikiSearch, {
      query,
      options: { ...options, forgiving: true },
    });
    const shown = hits.map(({ id, title, anchor, snippet }) => ({
      id,
      title: shortened(title),
      anchor,
      snippet: plainExcerpt(snippet),
    }));
    return answer({ total, suggestion, hits: shown, ...goingOn(next) });
  },
});

export const queryPages = defineTool({
  name: 'query_pages',
  title: 'Query pages by metadata',
  description:
    'Filters and sorts pages by their front matter, data entries and tags (the key "subject"). Numbers and dates compare as such. Ask for a few pages without a filter to see which keys they have.',
  params: {
    filter: optionsOf(wikiQuery).filter,
    sort: optionsOf(wikiQuery).sort,
    keys: optionsOf(wikiQuery).keys,
    namespace: optionsOf(wikiQuery).namespace,
    ...pagingParams(20),
  },
  ...READING,
  async run({ call }, options) {
    const { total, pages, next } = await call(wikiQuery, { options });
    const shown = pages.map(({ id, title, meta }) => ({
      id,
      title: shortened(title),
      meta: Object.fromEntries(
        Object.entries(meta)
          .slice(0, MOST_KEYS)
          .map(([key, values]) => [key, values.slice(0, MOST_VALUES)]),
      ),
    }));
    return answer({ total, pages: shown, ...goingOn(next) });
  },
});

export const listPages = defineTool({
  name: 'list_pages',
  title: 'List a namespace',
  description:
    "One level of the wiki's tree: the namespaces in a namespace, then its pages, with their titles.",
  params: { namespace: wikiGetTree.params.namespace, ...pagingParams(100) },
  ...READING,
  async run({ call }, { namespace, ...options }) {
    const { items, next } = await call(wikiGetTree, { namespace, options });
    return answer({
      items: items.map((item) => ({ ...item, title: shortened(item.title) })),
      ...goingOn(next),
    });
  },
});

export const listBacklinks = defineTool({
  name: 'list_backlinks',
  title: 'List the links to a page',
  description: coreGetPageBackLinks.description,
  params: { id: coreGetPageBackLinks.params.page, ...pagingParams(100) },
  ...READING,
  async run({ call }, { id, ...paging }) {
    const all = await call(coreGetPageBackLinks, { page: id });
    const { items, next } = pageOf(`backlinks ${id}`, all, (each) => each, paging);
    return answer({ total: all.length, pages: items, ...goingOn(next) });
  },
});

export const recentChanges = defineTool({
  name: 'recent_changes',
  title: 'List recent changes',
  description: `Changes to pages and files, newest first. Types: ${changeType.description ?? ''}`,
  params: { namespace: optionsOf(wikiGetChanges).namespace, ...pagingParams(20) },
  ...READING,
  async run({ call }, options) {
    const { changes, cursor } = await call(wikiGetChanges, { options: { ...options, order: 'newest' } });
    return answer({
      changes: changes.map((change) => ({ ...change, summary: shortened(change.summary) })),
      ...goingOn(changes.length === options.limit ? cursor : undefined),
    });
  },
});
