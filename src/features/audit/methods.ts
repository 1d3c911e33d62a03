import { z } from 'zod';
import { describeMethod, FOR_ADMINS } from '../../protocol/api/method.js';
import { options, pagingOptions, text, timestamp } from '../../protocol/api/params.js';
import { next } from '../../protocol/api/results.js';

const facts = z.record(z.string(), z.unknown()).optional();

export const list = describeMethod({
  name: 'audit.list',
  description: 'Sign-ins, and changes to who may do what. Newest first.',
  params: {
    options: options({
      actor: text.optional().describe('A login, or one of `(operator)`, `(directory)` and `(provider)`.'),
      action: text.optional().describe('Such as `acl.set`, or `acl.*` for all of a kind.'),
      target: text.optional(),
      since: timestamp.optional(),
      ...pagingOptions(100),
    }),
  },
  result: z.object({
    events: z.array(
      z.object({
        time: z.date(),
        actor: z.string().describe('Empty for someone unknown.'),
        address: z.string(),
        action: z.string(),
        target: z.string(),
        via: z
          .string()
          .describe('The kind of credential, such as `cookie`, or `local` for the command line.'),
        before: facts,
        after: facts,
        reason: z.string().optional(),
        count: z.int().optional().describe('How many refusals it sums up.'),
      }),
    ),
    next,
  }),
  ...FOR_ADMINS,
  safe: true,
  faults: ['badTimestamp'],
});
