import { z } from 'zod';
import type { Collation, Titled } from '../../../foundation/base/collation.js';
import { Cursors, type Paging } from '../../../foundation/base/cursor.js';
import { compareText, partitionPoint } from '../../../foundation/base/lists.js';
import { defineMethod } from '../method.js';
import { options, pageId, pagingOptions, text, texts, withinLimit } from '../params.js';
import { done, ids, metadata, next, titledPages } from '../results.js';

const pageOfIds = z.object({ pages: ids, next });

/** One page of a list of ids that is in their order. */
function cut(all: readonly string[], list: string, { limit, cursor }: Paging): z.output<typeof pageOfIds> {
  const cursors = new Cursors(list, z.string());
  const after = cursors.decode(cursor) ?? '';
  const start = partitionPoint(all, (id) => compareText(id, after) > 0);
  const { items, next } = cursors.page(all.slice(start, start + limit + 1), limit, (id) => id);
  return { pages: items, next };
}

/** One page of a list that is sorted by title. */
function cutByTitle<Item extends Titled>(
  collation: Collation,
  sorted: readonly Item[],
  list: string,
  { limit, cursor }: Paging,
): { items: Item[]; next?: string } {
  const cursors = new Cursors(list, titledPages.element);
  const start = collation.placeAfter(sorted, cursors.decode(cursor));
  return cursors.page(sorted.slice(start, start + limit + 1), limit, ({ id, title }) => ({ id, title }));
}

export const wikiLookupKey = defineMethod({
  name: 'wiki.lookupKey',
  description: 'The pages that have a metadata value, in any case, in id order.',
  params: {
    key: text,
    value: text.describe(
      'It may start or end with `*`. Under `subject`, `reseau` also finds the tag `Réseau`.',
    ),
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
  result: metadata,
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

export const wikiGetTags = defineMethod({
  name: 'wiki.getTags',
  description:
    'Every tag with its number of pages, in the order of their names. Spellings that make the same id are one tag.',
  params: { options: options(pagingOptions(1000)) },
  result: z.object({
    tags: z.array(
      z.object({
        id: z.string().describe('The page that it links to, such as `tag:reseau`.'),
        name: z.string().describe('Its commonest spelling.'),
        count: z.int(),
      }),
    ),
    next,
  }),
  scope: 'read',
  async run({ wiki, actor }, { options }) {
    const paging = withinLimit(wiki.settings, options);
    const { items, next } = cutByTitle(wiki.collation, await wiki.tags.all(actor), 'tags', paging);
    return { tags: items.map(({ id, title, count }) => ({ id, name: title, count })), next };
  },
});

export const wikiGetTagged = defineMethod({
  name: 'wiki.getTagged',
  description: 'The pages that have a tag, in the order of their titles.',
  params: {
    tag: text.describe('Its id, or its name in any spelling.'),
    options: options(pagingOptions(1000)),
  },
  result: z.object({ name: z.string().describe('As the first page spells it.'), pages: titledPages, next }),
  scope: 'read',
  faults: ['noPageId'],
  async run({ wiki, actor }, { tag, options }) {
    const { name, pages } = await wiki.tags.pagesWith(actor, tag);
    const paging = withinLimit(wiki.settings, options);
    const { items, next } = cutByTitle(wiki.collation, pages, `tagged ${tag}`, paging);
    return { name, pages: items, next };
  },
});
