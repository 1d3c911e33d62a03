import { z } from 'zod';
import { defineMethod } from '../method.js';
import { flag, options, pageId, pagingOptions, revision, text, withinLimit } from '../params.js';
import { next, wholeSeconds } from '../results.js';

export const getPage = defineMethod({
  name: 'wiki.getPage',
  description: "A page's text, now or at a revision. Empty if there is no such page or revision.",
  params: { id: pageId, rev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { id, rev }) => wiki.pages.text(actor, id, rev),
});

export const putPage = defineMethod({
  name: 'wiki.putPage',
  description: 'Saves a page. Blank text deletes it, and unchanged text adds no revision.',
  params: {
    id: pageId,
    text,
    options: options({
      sum: text.default('').describe('A summary of the change.'),
      minor: flag.default(false).describe('Whether the edit is minor.'),
    }),
  },
  result: z.boolean(),
  scope: 'write',
  faults: ['noPageId', 'emptyNewPage'],
  async run({ wiki, actor }, { id, text, options: { sum, minor } }) {
    await wiki.editor.save(actor, id, text, { summary: sum, minor });
    return true;
  },
});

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
        type: z.string().describe('C created, E edited, e minor edit, D deleted, R reverted.'),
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
