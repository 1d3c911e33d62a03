import { z } from 'zod';
import type { Revision } from '../../changes/change.js';
import { defineMethod } from '../method.js';
import { mediaId, natural, pageId, since, timestamp } from '../params.js';
import { changeType, HISTORY_ENTRIES } from '../results.js';

const entries = z.array(
  z.object({
    id: z.string(),
    revision: z.int(),
    author: z.string(),
    ip: z.string(),
    summary: z.string(),
    type: changeType,
    sizechange: z.int(),
  }),
);

function entry(
  id: string,
  { revision, author, address, summary, type, sizeChange }: Revision,
): z.output<typeof entries>[number] {
  return { id, revision, author, ip: address, summary, type, sizechange: sizeChange };
}

const first = natural.default(0).describe('How many entries to skip.');
const shared = { result: entries, scope: 'read' } as const;

export const getPageHistory = defineMethod({
  name: 'core.getPageHistory',
  description: "Twenty entries of a page's history, newest first.",
  params: { page: pageId, first },
  ...shared,
  async run({ wiki, actor }, { page, first }) {
    const history = await wiki.pages.history(actor, page, { skip: first, limit: HISTORY_ENTRIES });
    return history.map((each) => entry(wiki.ids.page(page), each));
  },
});

export const getMediaHistory = defineMethod({
  name: 'core.getMediaHistory',
  description: "Twenty entries of a file's history, newest first.",
  params: { media: mediaId, first },
  ...shared,
  async run({ wiki, actor }, { media, first }) {
    const history = await wiki.media.history(actor, media, { skip: first, limit: HISTORY_ENTRIES });
    return history.map((each) => entry(wiki.ids.media(media), each));
  },
});

export const getRecentPageChanges = defineMethod({
  name: 'core.getRecentPageChanges',
  description: 'The latest change to each page changed since a time, oldest first.',
  params: { timestamp: timestamp.default(0) },
  ...shared,
  faults: ['badTimestamp'],
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.pages.recent(actor, since(timestamp))).map(({ item }) => entry(item.id, item)),
});

export const getRecentMediaChanges = defineMethod({
  name: 'core.getRecentMediaChanges',
  description: 'The latest change to each file changed since a time, oldest first.',
  params: { timestamp: timestamp.default(0) },
  ...shared,
  faults: ['badTimestamp'],
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.media.recent(actor, since(timestamp))).map(({ item }) => entry(item.id, item)),
});
