import { z } from 'zod';
import { defineMethod, FOR_ADMINS, warningsOf } from '../method.js';
import { natural, options, text } from '../params.js';
import { wholeSeconds } from '../results.js';

const kind = z.enum(['page', 'media']);

export const wikiPurge = defineMethod({
  name: 'wiki.purge',
  description:
    'Removes revisions for good, with their texts, summaries and the file contents that only they have.',
  params: {
    id: text.describe('A page or media id; it is cleaned first.'),
    options: options({
      kind: kind.default('page'),
      revisions: z
        .array(natural)
        .optional()
        .describe('Any but the current one. Without it, the whole history of something deleted.'),
    }),
  },
  result: z.object({ purged: z.int().describe('The number of revisions.') }),
  ...FOR_ADMINS,
  faults: ['noPageId', 'noMediaId', 'pageMissing', 'mediaMissing'],
  run: async (context, { id, options }) => ({
    purged: await context.wiki.purger.purge(context.actor, id, options, warningsOf(context)),
  }),
});

export const wikiListPurges = defineMethod({
  name: 'wiki.listPurges',
  description: 'Who purged which revisions of what, oldest first.',
  params: {},
  result: z.array(
    z.object({
      kind,
      id: z.string(),
      revisions: z.array(z.int()),
      author: z.string().describe('Empty for the command line.'),
      time: z.date(),
    }),
  ),
  ...FOR_ADMINS,
  safe: true,
  run: async ({ wiki, actor }) =>
    (await wiki.purger.list(actor)).map((purge) => ({ ...purge, time: wholeSeconds(purge.time) })),
});
