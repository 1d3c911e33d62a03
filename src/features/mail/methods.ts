import { z } from 'zod';
import { choice } from '../../foundation/settings/kinds.js';
import { describeMethod } from '../../protocol/api/method.js';
import { options, text } from '../../protocol/api/params.js';
import { STYLES } from './subscription-table.js';

const target = text.describe('A page, or a namespace with a colon at its end. `:` is the whole wiki.');

export const subscribe = describeMethod({
  name: 'wiki.subscribe',
  description:
    "Has others' changes to a page or a namespace mailed to the caller, or changes the style of that.",
  params: {
    target,
    options: options({
      style: choice(STYLES)
        .default('every')
        .describe('`every` is a mail for each change, and `digest` one a day.'),
    }),
  },
  result: z.boolean(),
  scope: 'write',
  audience: 'user',
  faults: ['noPageId'],
});

export const unsubscribe = describeMethod({
  name: 'wiki.unsubscribe',
  description: 'Ends a subscription. False if the caller had none to that target.',
  params: { target },
  result: z.boolean(),
  scope: 'write',
  audience: 'user',
  faults: ['noPageId'],
});

export const listSubscriptions = describeMethod({
  name: 'wiki.listSubscriptions',
  description: "The caller's subscriptions, by target.",
  params: {},
  result: z.array(z.object({ target: z.string(), style: z.enum(STYLES) })),
  scope: 'read',
  audience: 'user',
});
