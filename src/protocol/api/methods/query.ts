import { z } from 'zod';
import { Cursors } from '../../../foundation/base/cursor.js';
import { isKeyName } from '../../../content/search/analysis/index-entry.js';
import { OPERATORS, problemWith } from '../../../content/search/conditions.js';
import { PAGE_ID, valuesUnder } from '../../../content/search/queries.js';
import { defineMethod } from '../method.js';
import { namespace, options, pagingOptions, text, texts, withinLimit } from '../params.js';
import { metadata, next } from '../results.js';

const MOST_CONDITIONS = 32;
const MOST_KEYS = 200;
/** They are long, and `keys` can still ask for them. */
const LEFT_OUT = ['links', 'media'];

const isKey = (name: string): boolean => name === PAGE_ID || isKeyName(name);
const NO_KEY = 'must be a metadata key: a letter followed by up to 63 letters, digits, "_", "." or "-"';

const condition = z
  .strictObject({
    key: text.refine(isKey, NO_KEY).describe('In any case. `%pageid%` stands for the id.'),
    op: z.enum(OPERATORS).default('=').describe('`~` means "contains", or else matches a pattern with `*`.'),
    value: z
      .union([text.pipe(z.string().max(1000)), z.number(), z.boolean()])
      .describe('A number is compared with numbers, and a date such as `2026-01-31` with dates.'),
  })
  .superRefine(({ op, value }, context) => {
    const message = problemWith({ op, value: String(value) });
    if (message) context.addIssue({ code: 'custom', path: ['value'], message });
  });

export const wikiQuery = defineMethod({
  name: 'wiki.query',
  description: 'The pages whose metadata passes a filter, sorted by a key, with their values.',
  params: {
    options: options(
      {
        filter: z
          .array(condition)
          .max(MOST_CONDITIONS)
          .default([])
          .describe('A page must pass all of these.'),
        sort: text
          .refine((name) => name === '' || isKey(name.replace(/^-/, '')), NO_KEY)
          .default('')
          .describe('A key, or `-key` for falling order. By default pages are in id order.'),
        keys: texts
          .refine((keys) => keys.length <= MOST_KEYS, `must have at most ${MOST_KEYS} keys`)
          .optional()
          .describe('Those to return. By default all but `links` and `media`.'),
        namespace,
        ...pagingOptions(100),
      },
      { isStrict: true },
    ),
  },
  result: z.object({
    total: z.int(),
    pages: z.array(z.object({ id: z.string(), title: z.string(), meta: metadata })),
    next,
  }),
  scope: 'read',
  async run({ wiki, actor }, { options }) {
    const { filter, sort, keys, limit, cursor } = withinLimit(wiki.settings, options);
    const within = wiki.ids.clean(options.namespace);
    const position = z.tuple([z.int(), z.union([z.number(), z.string()]), z.string()]).readonly();
    const cursors = new Cursors(JSON.stringify(['query', filter, sort, within]), position);
    const { total, rows } = await wiki.queries.run(actor, {
      anyOf: [filter.map(({ key, op, value }) => ({ keys: [key], op, value: String(value).trim() }))],
      namespace: within,
      sort: sort ? { keys: [sort.replace(/^-/, '')], isDescending: sort.startsWith('-') } : undefined,
      after: cursors.decode(cursor),
      limit: limit + 1,
    });
    const { items, next } = cursors.page(rows, limit, (row) => row.position);
    const pages = items.map(({ page: { id, title }, meta }) => {
      const wanted = keys ?? Object.keys(meta).filter((key) => !LEFT_OUT.includes(key));
      const values = wanted.map((key) => [key, valuesUnder(meta, [key])] as const);
      return {
        id,
        title: title || id,
        meta: Object.fromEntries(values.filter(([, some]) => some.length > 0)),
      };
    });
    return { total, pages, next };
  },
});
