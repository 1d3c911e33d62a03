import { z } from 'zod';
import type { Change } from '../../../foundation/changes/change.js';
import { choice } from '../../../foundation/settings/kinds.js';
import type { Permitted } from '../../../identity/access/access.js';
import { defineMethod } from '../method.js';
import { flag, namespace, options, pagingOptions, since, text, timestamp, withinLimit } from '../params.js';
import { change, dateOf, describeChange, describeRevision, historyEntry } from '../results.js';

export const wikiGetChanges = defineMethod({
  name: 'wiki.getChanges',
  description: 'Changes to pages and media. Following the cursor never skips or repeats one.',
  params: {
    options: options({
      ...pagingOptions(100),
      cursor: text
        .optional()
        .describe(
          'The `cursor` of the previous result, or `now` to pass over the past. Without one, from the start.',
        ),
      namespace,
      order: choice(['oldest', 'newest'])
        .default('oldest')
        .describe(
          'Which come first. `newest` is for people to read: it goes by time, also after an import, and leaves out the pages of `hidePages`.',
        ),
      meta: flag.default(false).describe('Whether to include what `wiki.setMeta` did, as the kind `meta`.'),
      access: flag
        .default(false)
        .describe('Whether to include the kind `access`, which says only that rights have changed.'),
    }),
  },
  result: z.object({ changes: z.array(change), cursor: z.string() }),
  scope: 'read',
  async run({ wiki, actor }, { options }) {
    const direction = options.order === 'newest' ? 'backwards' : 'forwards';
    const { changes, cursor } = await wiki.changes[direction](actor, withinLimit(wiki.settings, options));
    return { changes: changes.map(describeChange), cursor };
  },
});

export const coreGetRecentPageChanges = defineMethod({
  name: 'core.getRecentPageChanges',
  description: 'The latest change to each page changed since a time, oldest first.',
  params: { timestamp: timestamp.default(0) },
  result: z.array(historyEntry),
  scope: 'read',
  faults: ['badTimestamp'],
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.pages.recent(actor, since(timestamp))).map(({ item }) => describeRevision(item.id, item)),
});

export const coreGetRecentMediaChanges = defineMethod({
  name: 'core.getRecentMediaChanges',
  description: 'The latest change to each file changed since a time, oldest first.',
  params: { timestamp: timestamp.default(0) },
  result: z.array(historyEntry),
  scope: 'read',
  faults: ['badTimestamp'],
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.media.recent(actor, since(timestamp))).map(({ item }) => describeRevision(item.id, item)),
});

const recentChange = z.object({
  name: z.string(),
  lastModified: z.date(),
  author: z.string(),
  version: z.int(),
  perms: z.int(),
  size: z.int(),
});

const recent = {
  params: { timestamp },
  result: z.array(recentChange),
  scope: 'read',
  faults: ['badTimestamp'],
} as const;

function describe({ item, level }: Permitted<Change>): z.output<typeof recentChange> {
  return {
    name: item.id,
    lastModified: dateOf(item),
    author: item.author,
    version: item.revision,
    perms: level,
    size: item.size,
  };
}

export const wikiGetRecentChanges = defineMethod({
  name: 'wiki.getRecentChanges',
  description: 'The latest change to each page changed since a time, oldest first.',
  ...recent,
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.pages.recent(actor, since(timestamp))).map(describe),
});

export const wikiGetRecentMediaChanges = defineMethod({
  name: 'wiki.getRecentMediaChanges',
  description: 'The latest change to each file changed since a time, oldest first.',
  ...recent,
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.media.recent(actor, since(timestamp))).map(describe),
});
