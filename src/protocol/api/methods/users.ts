import { z } from 'zod';
import { Cursors } from '../../../foundation/base/cursor.js';
import { looseBoolean } from '../../../foundation/base/loose.js';
import { ABILITIES } from '../../../identity/auth/backend.js';
import { alias, defineMethod, FOR_ADMINS, warningsOf } from '../method.js';
import { flag, options, pagingOptions, text, texts, withinLimit } from '../params.js';
import { done, next } from '../results.js';

const account = {
  user: text.default(''),
  name: text.default(''),
  mail: text.default(''),
  groups: texts.default([]).describe('If none, the default group.'),
  password: text.default(''),
  notify: flag.default(false).describe('Mails them a link to choose a password. They need not be given one.'),
};

export const createUser = defineMethod({
  name: 'plugin.usermanager.createUser',
  description: 'Adds a user. False if the login is taken.',
  params: account,
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['invalidUser', 'invalidName', 'invalidMail', 'unsupported', 'vetoed'],
  run(context, { user: login, name, mail, groups, password, notify }) {
    const { wiki, actor } = context;
    return wiki.users[notify ? 'addAndInvite' : 'add'](
      actor,
      { login, name, mail, groups },
      password,
      warningsOf(context),
    );
  },
});

export const createUserFromStruct = defineMethod({
  ...alias('dokuwiki.createUser', createUser),
  description: 'Adds a user, described by one struct. False if the login is taken.',
  params: { account: options(account) },
  run: (context, { account }) => createUser.run(context, account),
});

export const deleteUser = defineMethod({
  name: 'plugin.usermanager.deleteUser',
  description: 'Removes a user with their tokens, access rules and locks. False if there is no such user.',
  params: { user: text },
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['unsupported', 'vetoed'],
  run: (context, { user }) => context.wiki.users.remove(context.actor, user, warningsOf(context)),
});

export const deleteUsers = defineMethod({
  ...alias('dokuwiki.deleteUsers', deleteUser),
  description: 'Removes several users. False if none of them existed.',
  params: { users: texts },
  async run(context, { users }) {
    let removed = false;
    for (const user of users) removed = (await deleteUser.run(context, { user })) || removed;
    return removed;
  },
});

const part = text.default('').describe('A part that it must contain.');
const filter = { user: part, name: part, mail: part, group: part };
const cursors = new Cursors('users', z.int().min(0));

export const listUsers = defineMethod({
  name: 'auth.listUsers',
  description: 'Users, in login order.',
  params: { options: options({ ...filter, ...pagingOptions(100) }) },
  result: z.object({
    users: z.array(
      z.object({
        login: z.string(),
        name: z.string(),
        mail: z.string(),
        groups: z.array(z.string()),
        disabled: z.boolean().optional().describe('True while they are suspended.'),
      }),
    ),
    next,
  }),
  ...FOR_ADMINS,
  safe: true,
  faults: ['unsupported'],
  async run({ wiki, actor }, { options }) {
    const { limit, cursor } = withinLimit(wiki.settings, options);
    const start = cursors.decode(cursor) ?? 0;
    const { items, next } = cursors.page(
      await wiki.users.list(actor, options, start, limit + 1),
      limit,
      () => start + limit,
    );
    return {
      users: items.map(({ login, name, mail, groups, disabled }) => ({
        login,
        name,
        mail,
        groups: [...groups],
        disabled,
      })),
      next,
    };
  },
});

export const countUsers = defineMethod({
  name: 'auth.countUsers',
  description: 'How many users pass a filter.',
  params: { options: options(filter) },
  result: z.int(),
  ...FOR_ADMINS,
  safe: true,
  faults: ['unsupported'],
  run: ({ wiki, actor }, { options }) => wiki.users.count(actor, options),
});

export const updateUser = defineMethod({
  name: 'auth.updateUser',
  description:
    'Changes what is given. A new login keeps the tokens, access rules and locks; a new password ends the sessions.',
  params: {
    user: text,
    changes: options(
      {
        login: text.optional(),
        name: text.optional(),
        mail: text.optional(),
        groups: texts.optional(),
        password: text.optional(),
        disabled: looseBoolean.optional().describe('True suspends them, and false lets them in again.'),
      },
      { isStrict: true },
    ),
  },
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['userMissing', 'userExists', 'invalidUser', 'invalidName', 'invalidMail', 'unsupported', 'vetoed'],
  run: (context, { user, changes }) =>
    done(context.wiki.users.update(context.actor, user, changes, warningsOf(context))),
});

export const changePassword = defineMethod({
  name: 'auth.changePassword',
  description: "Changes the caller's own password, and ends their sessions.",
  params: { oldPassword: text, newPassword: text },
  result: z.boolean(),
  scope: 'write',
  audience: 'user',
  faults: ['unsupported', 'throttled'],
  run: ({ wiki, actor }, { oldPassword, newPassword }) =>
    done(wiki.users.changeOwnPassword(actor, oldPassword, newPassword)),
});

export const updateProfile = defineMethod({
  name: 'auth.updateProfile',
  description: "Changes the caller's own name or mail address. Needs a password or a cookie.",
  params: {
    profile: options(
      {
        name: text.optional(),
        mail: text.optional(),
        currentPassword: text.optional().describe('Needed for a new mail address, in a session.'),
      },
      { isStrict: true },
    ),
  },
  result: z.boolean(),
  scope: 'write',
  audience: 'user',
  faults: ['invalidName', 'invalidMail', 'unsupported', 'throttled', 'vetoed'],
  run: ({ wiki, actor }, { profile: { name, mail, currentPassword } }) =>
    done(wiki.users.changeOwnDetails(actor, { name, mail, password: currentPassword })),
});

export const getAbilities = defineMethod({
  name: 'auth.getAbilities',
  description:
    "What the sign-in backend can do besides checking passwords. `password` and `details` are those of the caller's own account.",
  params: {},
  result: z.array(z.enum(ABILITIES)),
  scope: 'read',
  audience: 'user',
  run: ({ wiki, actor }) => wiki.users.abilitiesFor(actor),
});
