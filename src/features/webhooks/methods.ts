import { z } from 'zod';
import { choice, list as listOf } from '../../foundation/settings/kinds.js';
import { describeMethod, FOR_ADMINS } from '../../protocol/api/method.js';
import { integerOr, namespace, options, text } from '../../protocol/api/params.js';
import { HOOK_KINDS } from './webhook-table.js';

const DAY_SECONDS = 24 * 3600;

const id = text.describe('As `webhook.add` or `webhook.list` gave it.');
const changing = { params: { id }, result: z.boolean(), ...FOR_ADMINS, faults: ['notFound'] } as const;

export const add = describeMethod({
  name: 'webhook.add',
  description:
    'Has each change from now on posted to a URL. The secret, which signs them, is given only here.',
  params: {
    url: text,
    options: options({
      namespace,
      kinds: listOf(choice(HOOK_KINDS)).optional().describe('By default all but `access`.'),
    }),
  },
  result: z.object({ id: z.string(), secret: z.string() }),
  ...FOR_ADMINS,
});

export const list = describeMethod({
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
});

export const remove = describeMethod({
  name: 'webhook.remove',
  description: 'Ends a webhook, with whatever it has not yet delivered.',
  ...changing,
});

export const rotateSecret = describeMethod({
  name: 'webhook.rotateSecret',
  description: 'Gives a webhook a new secret, which is shown only here. For a while the old one signs too.',
  params: {
    id,
    options: options({
      overlap: integerOr(
        DAY_SECONDS,
        z
          .int()
          .min(0)
          .max(30 * DAY_SECONDS),
      ).describe('For how many seconds the old one still signs. 0 ends it at once.'),
    }),
  },
  result: z.object({ secret: z.string() }),
  ...FOR_ADMINS,
  faults: ['notFound'],
});

export const resume = describeMethod({
  name: 'webhook.resume',
  description:
    'Has a webhook that is stopped or waiting go on from its position at once. The caller becomes its owner.',
  ...changing,
});
