import { z } from 'zod';
import { HOOK_KINDS } from '../../../content/webhooks/webhook-table.js';
import { choice, list as listOf } from '../../../foundation/settings/kinds.js';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { namespace, options, text } from '../params.js';
import { done, wholeSeconds } from '../results.js';

const id = text.describe('As `webhook.add` or `webhook.list` gave it.');
const changing = { params: { id }, result: z.boolean(), ...FOR_ADMINS, faults: ['notFound'] } as const;

export const add = defineMethod({
  name: 'webhook.add',
  description:
    'Has each change from now on posted to a URL. The secret, which signs them, is given only here.',
  params: {
    url: text,
    options: options({ namespace, kinds: listOf(choice(HOOK_KINDS)).optional().describe('By default all.') }),
  },
  result: z.object({ id: z.string(), secret: z.string() }),
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { url, options }) => wiki.webhooks.add(actor, url, options),
});

export const list = defineMethod({
  name: 'webhook.list',
  description: 'The webhooks, oldest first, and how far each has come.',
  params: {},
  result: z.array(
    z.object({
      id: z.string(),
      url: z.string().describe('Without its user and password.'),
      namespace: z.string(),
      kinds: z.array(z.enum(HOOK_KINDS)).readonly(),
      owner: z.string().describe('Empty for one from the command line.'),
      created: z.date(),
      position: z.int().describe('That of the last change that it is done with.'),
      behind: z.int().describe('How many changes come after that, whether or not they are for it.'),
      failures: z.int().describe('In a row; 0 once a delivery has succeeded.'),
      lastError: z.string().describe('Empty if none has ever failed.'),
      lastErrorTime: z.date().optional(),
      retryTime: z.date().optional(),
      stopped: z.string().optional().describe('Why it delivers nothing, if that is so.'),
    }),
  ),
  ...FOR_ADMINS,
  safe: true,
  // A URL's query may hold one.
  givesSecret: true,
  run: async ({ wiki, actor }) =>
    (await wiki.webhooks.list(actor)).map(({ createdAt, failedAt, retryAt, ...status }) => ({
      ...status,
      created: wholeSeconds(createdAt),
      lastErrorTime: failedAt ? wholeSeconds(failedAt) : undefined,
      retryTime: retryAt ? wholeSeconds(retryAt) : undefined,
    })),
});

export const remove = defineMethod({
  name: 'webhook.remove',
  description: 'Ends a webhook, with whatever it has not yet delivered.',
  ...changing,
  run: ({ wiki, actor }, { id }) => done(wiki.webhooks.remove(actor, id)),
});

export const resume = defineMethod({
  name: 'webhook.resume',
  description:
    'Has a webhook that is stopped or waiting go on from its position at once. The caller becomes its owner.',
  ...changing,
  run: ({ wiki, actor }, { id }) => done(wiki.webhooks.resume(actor, id)),
});
