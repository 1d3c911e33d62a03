import { z } from 'zod';
import { REPORT_KINDS } from '../../../content/upkeep/reports.js';
import { Cursors } from '../../../foundation/base/cursor.js';
import { Fault } from '../../../foundation/base/fault.js';
import { compareText, partitionPoint } from '../../../foundation/base/lists.js';
import { SYNTAXES } from '../../../foundation/base/syntax.js';
import { defineMethod } from '../method.js';
import { namespace, options, pagingOptions, text, withinLimit } from '../params.js';
import { ids, next } from '../results.js';

const kind = z.enum(['page', 'media']);

export const wikiGetReport = defineMethod({
  name: 'wiki.getReport',
  description:
    'The missing pages that links lead to, the pages that no link leads to, or the files that no page uses, in id order.',
  params: { kind: z.enum(REPORT_KINDS), options: options({ namespace, ...pagingOptions(100) }) },
  result: z.object({
    total: z.int(),
    items: z.array(
      z.object({
        id: z.string(),
        count: z.int().optional().describe('How many pages link to a wanted one.'),
        linkedFrom: ids.optional().describe('The first five of those.'),
        title: z.string().optional().describe('Of an orphan.'),
        size: z.int().optional().describe('Of a file.'),
      }),
    ),
    next,
  }),
  scope: 'read',
  async run({ wiki, actor }, { kind, options }) {
    const [{ limit, cursor }, within] = [
      withinLimit(wiki.settings, options),
      wiki.ids.clean(options.namespace),
    ];
    const cursors = new Cursors(`report ${kind} ${within}`, z.string());
    const after = cursors.decode(cursor) ?? '';
    const all = await wiki.reports[kind](actor, within);
    const start = partitionPoint(all, ({ id }) => compareText(id, after) > 0);
    return { total: all.length, ...cursors.page(all.slice(start, start + limit + 1), limit, ({ id }) => id) };
  },
});

export const wikiGetSnapshot = defineMethod({
  name: 'wiki.getSnapshot',
  description:
    'The pages and files of a namespace, for keeping a copy of them. With a cursor, only what has changed since.',
  params: {
    options: options({
      namespace,
      kind: kind.optional().describe('By default both.'),
      cursor: text.optional().describe('The `cursor` of the previous result.'),
    }),
  },
  result: z.object({
    wiki: z.string().describe('It tells this wiki from others, at any URL. Empty until its first change.'),
    namespace: z.string().describe('The clean id.'),
    user: z.string().describe("The caller's login."),
    mediaExtensions: z.array(z.string()).readonly(),
    isWhole: z
      .boolean()
      .describe('Whether `items` are all that there is. A change of rights makes it so, also with a cursor.'),
    items: z.array(
      z.object({
        kind,
        key: z.string().describe('It stays the same through a move.'),
        id: z.string(),
        name: z.string().describe('The id as it was spelled, such as `Trips:Day One.JPG`.'),
        revision: z.int(),
        size: z.int(),
        hash: z.string(),
        modified: z.date(),
        syntax: z.enum(SYNTAXES).optional(),
      }),
    ),
    gone: z.array(z.object({ kind, id: z.string() })).describe('Deleted or moved away.'),
    cursor: z.string(),
  }),
  scope: 'read',
  async run({ wiki, actor }, { options }) {
    const namespace = wiki.ids.clean(options.namespace);
    if (!namespace && /[^:\s]/.test(options.namespace))
      throw new Fault('invalidParams', 'the namespace gives no id');
    const kinds = options.kind ? [options.kind] : kind.options;
    const snapshot = await wiki.snapshots.take(actor, namespace, kinds, options.cursor);
    return {
      namespace,
      user: actor.user?.login ?? '',
      mediaExtensions: wiki.settings.mediaExtensions,
      ...snapshot,
    };
  },
});
