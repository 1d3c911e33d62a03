import { z } from 'zod';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { natural, text } from '../params.js';
import { done } from '../results.js';

const rule = {
  scope: text.describe('`*`, `namespace:*` or a page.'),
  user: text.describe('A login, `@group` or `@ALL`.'),
};

export const listAcls = defineMethod({
  name: 'plugin.acl.listAcls',
  description: 'Every access rule.',
  params: {},
  result: z.array(z.object({ scope: z.string(), user: z.string(), permission: z.int() })),
  ...FOR_ADMINS,
  safe: true,
  run: async ({ wiki, actor }) =>
    (await wiki.rules.list(actor)).map(({ scope, subject, level }) => ({
      scope,
      user: subject,
      permission: level,
    })),
});

export const addAcl = defineMethod({
  name: 'plugin.acl.addAcl',
  description: 'Adds an access rule, or replaces the one for the same scope and user.',
  params: { ...rule, level: natural.describe('0 none, 1 read, 2 edit, 4 create, 8 upload, 16 delete.') },
  result: z.boolean(),
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { scope, user, level }) =>
    done(wiki.rules.set(actor, { scope, subject: user, level })),
});

export const delAcl = defineMethod({
  name: 'plugin.acl.delAcl',
  description: 'Removes an access rule. False if there was none.',
  params: rule,
  result: z.boolean(),
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { scope, user }) => wiki.rules.remove(actor, scope, user),
});
