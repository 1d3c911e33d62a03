import { z } from 'zod';
import { diffRevisions } from '../../editing/diff.js';
import { alias, defineMethod } from '../method.js';
import { namespace, options, pageId, pagingOptions, revision, text, withinLimit } from '../params.js';
import { change, changeType, describeChange, next, wholeSeconds } from '../results.js';

export const getPage = defineMethod({
  name: 'wiki.getPage',
  description:
    "A page's text, now or at a revision. If the page does not exist, its namespace's template or nothing.",
  params: { id: pageId, rev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { id, rev }) => wiki.pages.text(actor, id, rev),
});

export const getPageVersion = alias('wiki.getPageVersion', getPage);

export const getRevisions = defineMethod({
  name: 'wiki.getRevisions',
  description: "A page's history, newest first, with the current revision and deletions.",
  params: { id: pageId, options: options(pagingOptions(50)) },
  result: z.object({
    revisions: z.array(
      z.object({
        revision: z.int(),
        time: z.date(),
        author: z.string(),
        summary: z.string(),
        type: changeType,
        size: z.int(),
        sizechange: z.int(),
      }),
    ),
    next,
  }),
  scope: 'read',
  faults: ['noPageId'],
  async run({ wiki, actor }, { id, options }) {
    const { items, next } = await wiki.pages.revisions(actor, id, withinLimit(wiki.settings, options));
    const revisions = items.map(({ revision, time, author, summary, type, size, sizeChange }) => {
      return { revision, time: wholeSeconds(time), author, summary, type, size, sizechange: sizeChange };
    });
    return { revisions, next };
  },
});

export const diff = defineMethod({
  name: 'wiki.diff',
  description: 'A unified diff between two revisions of a page.',
  params: { id: pageId, fromRev: revision, toRev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  run: ({ wiki, actor }, { id, fromRev, toRev }) =>
    diffRevisions(wiki.pages, actor, wiki.ids.page(id), fromRev, toRev),
});

export const getChanges = defineMethod({
  name: 'wiki.getChanges',
  description: 'Changes to pages and media, oldest first. Following the cursor never skips or repeats one.',
  params: {
    options: options({
      ...pagingOptions(100),
      cursor: text.optional().describe('The `cursor` of the previous result. Without one, from the start.'),
      namespace,
    }),
  },
  result: z.object({ changes: z.array(change), cursor: z.string() }),
  scope: 'read',
  async run({ wiki, actor }, { options }) {
    const { changes, cursor } = await wiki.changes.since(
      actor,
      options.namespace,
      withinLimit(wiki.settings, options),
    );
    return { changes: changes.map(describeChange), cursor };
  },
});
