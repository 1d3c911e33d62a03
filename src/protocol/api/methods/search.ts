import { z } from 'zod';
import { defineMethod } from '../method.js';
import { flag, integerOr, kind, namespace, options, pagingOptions, text, withinLimit } from '../params.js';
import { listTitle, next, pageInfo, titledPages } from '../results.js';

export const wikiSearch = defineMethod({
  name: 'wiki.search',
  description: 'Searches the pages or files that the caller may read, best match first.',
  params: {
    query: text,
    options: options({
      ...pagingOptions(20),
      namespace,
      forgiving: flag
        .default(false)
        .describe(
          'Whether to ignore accents, complete the last word, tolerate typos and keep pages that lack a word.',
        ),
      kind: z.enum(['page', 'media']).default('page').describe('`media` finds files, by name and by text.'),
    }),
  },
  result: z.object({
    total: z.int(),
    hits: z.array(
      z.object({
        id: z.string(),
        title: z.string(),
        score: z.number(),
        snippet: z.string().describe('HTML.'),
        revision: z.int(),
        anchor: z.string().describe("That of the snippet's section; empty before the first heading."),
      }),
    ),
    next,
    suggestion: z
      .string()
      .optional()
      .describe('A corrected query, if this one finds nothing when it is taken strictly.'),
  }),
  scope: 'read',
  async run({ wiki, actor }, { query, options }) {
    const { total, hits, next, suggestion } = await wiki.search.ranked(
      actor,
      query,
      withinLimit(wiki.settings, options),
    );
    const shown = hits.map(({ item: { id, title, revision }, score, snippet, anchor = '' }) => ({
      id,
      title: title || id,
      score,
      snippet,
      revision,
      anchor,
    }));
    return { total, hits: shown, next, suggestion };
  },
});

export const wikiHistogram = defineMethod({
  name: 'wiki.histogram',
  description: 'Words by falling count of occurrences, then by word, in the pages that the caller may read.',
  params: {
    min: integerOr(1, z.int()).describe('The lowest count.'),
    max: integerOr(0, z.int()).describe('The highest count; none if below `min`.'),
    minlen: integerOr(3, z.int()).describe('The fewest characters in a word.'),
    key: text.default('').describe('A metadata key: counts pages for each of its values instead.'),
    options: options(pagingOptions(1000)),
  },
  result: z.object({ words: z.array(z.object({ word: z.string(), count: z.int() })), next }),
  scope: 'read',
  async run({ wiki, actor }, { min, max, minlen, key, options }) {
    const filter = { min, max, minLength: minlen, key };
    const { items, next } = await wiki.histogram.page(actor, filter, withinLimit(wiki.settings, options));
    return { words: items, next };
  },
});

export const wikiSuggest = defineMethod({
  name: 'wiki.suggest',
  description:
    'Pages whose id or title starts with what was typed, then those with a later part that does, then near ones.',
  params: {
    prefix: text,
    options: options({
      limit: integerOr(10, z.int().min(1)),
      namespace,
      forgiving: flag
        .default(true)
        .describe('Whether to add pages whose words differ in accents, order or by a typo.'),
      kind,
    }),
  },
  result: titledPages,
  scope: 'read',
  async run({ wiki, actor }, { prefix, options }) {
    const pages = await (options.kind === 'media' ? wiki.fileSuggestions : wiki.suggestions).for(
      actor,
      prefix,
      withinLimit(wiki.settings, options).limit,
      options,
    );
    return pages.map(({ id, title }) => ({ id, title: title || id }));
  },
});

export const coreSearchPages = defineMethod({
  name: 'core.searchPages',
  description: 'Every hit for a query, scored by occurrences, with snippets on the first 15.',
  params: { query: text },
  result: z.array(pageInfo.extend({ score: z.int(), snippet: z.string() })),
  scope: 'read',
  run: async ({ wiki, actor }, { query }) =>
    (await wiki.search.all(actor, query)).map(({ item, level, score, snippet }) => {
      const { id, revision, size } = item;
      return {
        id,
        revision,
        size,
        title: listTitle(item, wiki.settings),
        permission: level,
        hash: '',
        author: '',
        score,
        snippet,
      };
    }),
});

export const dokuwikiSearch = defineMethod({
  name: 'dokuwiki.search',
  description: 'Every hit for a query, scored by occurrences, with snippets on the first 15.',
  params: { query: text },
  result: z.array(
    z.object({
      id: z.string(),
      score: z.int(),
      rev: z.int(),
      mtime: z.int(),
      size: z.int(),
      snippet: z.string(),
      title: z.string(),
    }),
  ),
  scope: 'read',
  run: async ({ wiki, actor }, { query }) =>
    (await wiki.search.all(actor, query)).map(({ item, score, snippet }) => {
      const { id, revision, size } = item;
      return {
        id,
        score,
        rev: revision,
        mtime: revision,
        size,
        snippet,
        title: listTitle(item, wiki.settings),
      };
    }),
});
