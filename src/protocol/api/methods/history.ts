import { z } from 'zod';
import { diffRevisions } from '../../../content/editing/diff.js';
import { SYNTAXES } from '../../../foundation/base/syntax.js';
import { defineMethod } from '../method.js';
import { integerOr, mediaId, options, pageId, pagingOptions, revision, withinLimit } from '../params.js';
import {
  changeType,
  dateOf,
  describeRevision,
  editorAddress,
  HISTORY_ENTRIES,
  historyEntry,
  next,
  wholeSeconds,
} from '../results.js';

export const wikiGetRevisions = defineMethod({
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
        syntax: z.enum(SYNTAXES),
      }),
    ),
    next,
  }),
  scope: 'read',
  faults: ['noPageId'],
  async run({ wiki, actor }, { id, options }) {
    const { items, next } = await wiki.pages.revisions(actor, id, withinLimit(wiki.settings, options));
    const revisions = items.map(({ revision, time, author, summary, type, size, sizeChange, syntax }) => {
      return {
        revision,
        time: wholeSeconds(time),
        author,
        summary,
        type,
        size,
        sizechange: sizeChange,
        syntax,
      };
    });
    return { revisions, next };
  },
});

export const wikiDiff = defineMethod({
  name: 'wiki.diff',
  description: 'A unified diff between two revisions of a page.',
  params: { id: pageId, fromRev: revision, toRev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  run: ({ wiki, actor }, { id, fromRev, toRev }) =>
    diffRevisions(wiki, actor, wiki.ids.page(id), fromRev, toRev),
});

const first = integerOr(0).describe('How many entries to skip.');

export const coreGetPageHistory = defineMethod({
  name: 'core.getPageHistory',
  description: "Twenty entries of a page's history, newest first.",
  params: { page: pageId, first },
  result: z.array(historyEntry),
  scope: 'read',
  async run({ wiki, actor }, { page, first }) {
    const history = await wiki.pages.history(actor, page, { skip: first, limit: HISTORY_ENTRIES });
    return history.map((each) => describeRevision(wiki.ids.page(page), each));
  },
});

export const coreGetMediaHistory = defineMethod({
  name: 'core.getMediaHistory',
  description: "Twenty entries of a file's history, newest first.",
  params: { media: mediaId, first },
  result: z.array(historyEntry),
  scope: 'read',
  async run({ wiki, actor }, { media, first }) {
    const history = await wiki.media.history(actor, media, { skip: first, limit: HISTORY_ENTRIES });
    return history.map((each) => describeRevision(wiki.ids.media(media), each));
  },
});

export const wikiGetPageVersions = defineMethod({
  name: 'wiki.getPageVersions',
  description: "Twenty entries of a page's history, newest first.",
  params: { id: pageId, first },
  result: z.array(
    z.object({
      user: z.string(),
      ip: editorAddress,
      type: changeType,
      sum: z.string(),
      modified: z.date(),
      version: z.int(),
    }),
  ),
  scope: 'read',
  run: async ({ wiki, actor }, { id, first }) =>
    (await wiki.pages.history(actor, id, { skip: first, limit: HISTORY_ENTRIES })).map((change) => {
      const { author, address, type, summary, revision } = change;
      return { user: author, ip: address, type, sum: summary, modified: dateOf(change), version: revision };
    }),
});
