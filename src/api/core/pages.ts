import { z } from 'zod';
import { isWithinDepth } from '../../ids/namespace.js';
import { titleOf } from '../../markup/sections.js';
import { hashOfText } from '../../pages/page.js';
import { defineMethod } from '../method.js';
import { flag, namespace, natural, pageId, revision, text } from '../params.js';
import { authorOrAddress, ids, listTitle } from '../results.js';

const pageInfo = z.object({
  id: z.string(),
  revision: z.int(),
  size: z.int(),
  title: z.string(),
  permission: z.int(),
  hash: z.string().describe('The MD5 of the trimmed text, if asked for.'),
  author: z.string(),
});

const rev = revision.default(0);

export const listPages = defineMethod({
  name: 'core.listPages',
  description: 'The pages of a namespace, in id order.',
  params: {
    namespace,
    depth: natural.default(1).describe('How many levels to list; 0 for all.'),
    hash: flag.default(false),
  },
  result: z.array(pageInfo),
  scope: 'read',
  async run({ wiki, actor }, { namespace, depth, hash }) {
    const root = wiki.ids.clean(namespace);
    return (await wiki.pages.list(actor, root))
      .filter(({ item }) => isWithinDepth(item.id, root, depth))
      .map(({ item, level }) => {
        const { id, revision, size } = item;
        return {
          id,
          revision,
          size,
          title: listTitle(item, wiki.settings),
          permission: level,
          hash: hash ? item.hash : '',
          author: '',
        };
      });
  },
});

export const searchPages = defineMethod({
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

export const getPage = defineMethod({
  name: 'core.getPage',
  description: "A page's text. If the page does not exist, its namespace's template or nothing.",
  params: { page: pageId, rev },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { page, rev }) => wiki.pages.text(actor, page, rev),
});

export const getPageHTML = defineMethod({
  name: 'core.getPageHTML',
  description: 'A page as HTML.',
  params: { page: pageId, rev },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  run: async ({ wiki, actor }, { page, rev }) =>
    wiki.rendering.html(actor, await wiki.pages.existing(actor, page, rev)),
});

export const getPageInfo = defineMethod({
  name: 'core.getPageInfo',
  description: 'Details of a page. `author` and `hash` are filled in only if asked for.',
  params: { page: pageId, rev, author: flag.default(false), hash: flag.default(false) },
  result: pageInfo,
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  async run({ wiki, actor }, { page: rawId, rev, author, hash }) {
    const { page, revision, text } = await wiki.pages.existing(actor, rawId, rev);
    const { id } = page;
    const title = revision === page.revision ? page.title : await wiki.trees.use(id, text, titleOf);
    return {
      id,
      revision,
      size: Buffer.byteLength(text),
      title: listTitle({ id, title }, wiki.settings),
      permission: await wiki.access.level(actor, 'page', id),
      hash: hash ? hashOfText(text) : '',
      author: author ? authorOrAddress(await wiki.pages.change(actor, id, revision)) : '',
    };
  },
});

export const getPageLinks = defineMethod({
  name: 'core.getPageLinks',
  description: 'The links on a page, in their order.',
  params: { page: pageId },
  result: z.array(
    z.object({ type: z.enum(['local', 'extern', 'interwiki']), page: z.string(), href: z.string() }),
  ),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  run: async ({ wiki, actor }, { page }) =>
    wiki.rendering.links(actor, await wiki.pages.existing(actor, page)),
});

export const getPageBackLinks = defineMethod({
  name: 'core.getPageBackLinks',
  description: 'The pages that link to a page, whether or not it exists.',
  params: { page: pageId },
  result: ids,
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { page }) => wiki.metadata.backlinks(actor, page),
});
