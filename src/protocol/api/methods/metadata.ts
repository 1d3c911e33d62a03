import { z } from 'zod';
import { Cursors, type Paging } from '../../../foundation/base/cursor.js';
import { compareText, firstPassing } from '../../../foundation/base/lists.js';
import { defineMethod } from '../method.js';
import { options, pageId, pagingOptions, text, texts, withinLimit } from '../params.js';
import { done, ids, next } from '../results.js';

const pageOfIds = z.object({ pages: ids, next });

function cut(all: readonly string[], list: string, { limit, cursor }: Paging): z.output<typeof pageOfIds> {
  const cursors = new Cursors(list, z.string());
  const after = cursors.decode(cursor) ?? '';
  const start = firstPassing(all, (id) => compareText(id, after) > 0);
  const { items, next } = cursors.page(all.slice(start, start + limit + 1), limit, (id) => id);
  return { pages: items, next };
}

export const wikiLookupKey = defineMethod({
  name: 'wiki.lookupKey',
  description: 'The pages that have a metadata value, in any case, in id order.',
  params: {
    key: text,
    value: text.describe('It may start or end with `*`.'),
    options: options(pagingOptions(1000)),
  },
  result: pageOfIds,
  scope: 'read',
  run: async ({ wiki, actor }, { key, value, options }) =>
    cut(
      await wiki.metadata.lookup(actor, key, value),
      `lookup ${key} ${value}`,
      withinLimit(wiki.settings, options),
    ),
});

export const wikiGetPages = defineMethod({
  name: 'wiki.getPages',
  description: 'The pages that have a metadata key, or all pages, in id order.',
  params: { key: text.default(''), options: options(pagingOptions(1000)) },
  result: pageOfIds,
  scope: 'read',
  run: async ({ wiki, actor }, { key, options }) =>
    cut(await wiki.metadata.pages(actor, key), `pages ${key}`, withinLimit(wiki.settings, options)),
});

export const wikiGetMeta = defineMethod({
  name: 'wiki.getMeta',
  description: "A page's metadata: what comes from the page, from plugins and from `wiki.setMeta`.",
  params: { id: pageId },
  result: z.record(z.string(), z.array(z.string()).readonly()),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  run: ({ wiki, actor }, { id }) => wiki.metadata.of(actor, id),
});

export const wikiSetMeta = defineMethod({
  name: 'wiki.setMeta',
  description:
    'Replaces the values of the keys given; an empty list removes a key. They outlive later saves.',
  params: { id: pageId, meta: z.record(z.string(), texts) },
  result: z.boolean(),
  scope: 'write',
  faults: ['noPageId', 'pageMissing'],
  run: ({ wiki, actor }, { id, meta }) => done(wiki.metaEditor.set(actor, id, meta)),
});
