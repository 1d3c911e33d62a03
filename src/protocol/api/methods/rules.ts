import { z } from 'zod';
import { type Actor } from '../../../foundation/base/actor.js';
import type { Domain } from '../../../wiki/domain.js';
import { alias, defineMethod, FOR_ADMINS, warningsOf } from '../method.js';
import { natural, pageId, text, texts } from '../params.js';
import { done } from '../results.js';

const rule = {
  scope: text.describe('`*`, `namespace:*` or a page.'),
  user: text.describe('A login, `@group` or `@ALL`.'),
};

export const listAcls = defineMethod({
  name: 'plugin.acl.listAcls',
  description:
    'Every access rule. On the `/lib/exe/` paths it has the shape `{scope: {user: "level"}}`, as in DokuWiki.',
  params: {},
  result: z.array(
    z.object({
      scope: z.string(),
      user: z.string(),
      permission: z.int(),
      capped: z
        .boolean()
        .optional()
        .describe(
          'Set if the rule came with a page from another namespace, and gives no more than the new one does.',
        ),
    }),
  ),
  ...FOR_ADMINS,
  safe: true,
  run: async ({ wiki, actor }) =>
    (await wiki.rules.list(actor)).map(({ scope, subject, level, capped }) => ({
      scope,
      user: subject,
      permission: level,
      ...(capped && { capped }),
    })),
  asInDokuWiki(rules) {
    const byScope = new Map<string, Record<string, string>>();
    for (const { scope, user, permission } of rules)
      byScope.set(scope, { ...byScope.get(scope), [user]: String(permission) });
    return Object.fromEntries(byScope);
  },
});

export const addAcl = defineMethod({
  name: 'plugin.acl.addAcl',
  description: 'Adds an access rule, or replaces the one for the same scope and user.',
  params: { ...rule, level: natural.describe('0 none, 1 read, 2 edit, 4 create, 8 upload, 16 delete.') },
  result: z.boolean(),
  ...FOR_ADMINS,
  run: (context, { scope, user, level }) =>
    done(context.wiki.rules.set(context.actor, { scope, subject: user, level }, warningsOf(context))),
});

export const delAcl = defineMethod({
  name: 'plugin.acl.delAcl',
  description: 'Removes an access rule. False if there was none.',
  params: rule,
  result: z.boolean(),
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { scope, user }) => wiki.rules.remove(actor, scope, user),
});

export const coreAclCheck = defineMethod({
  name: 'core.aclCheck',
  description:
    "The caller's level on a page or `namespace:*`. An administrator may ask for another user or groups.",
  params: { page: pageId, user: text.default(''), groups: texts.default([]) },
  result: z.int(),
  scope: 'read',
  async run({ wiki, actor }, { page, user, groups }) {
    const isOwn = groups.length === 0 && (user === '' || user === actor.user?.login);
    const subject = isOwn ? actor : await someoneElse(wiki, actor, user, groups);
    if (!page.endsWith('*')) return wiki.access.level(subject, 'page', wiki.ids.page(page));
    return wiki.access.level(subject, 'media', `${wiki.ids.clean(page)}:*`);
  },
});

export const wikiAclCheck = alias('wiki.aclCheck', coreAclCheck);

async function someoneElse(
  wiki: Domain,
  actor: Actor,
  login: string,
  groups: readonly string[],
): Promise<Actor> {
  wiki.access.requireAdmin(actor);
  const user = (await wiki.accounts.findAny(login))?.user ?? { login, name: '', mail: '', groups: [] };
  return { ...actor, proof: 'plugin', user: groups.length > 0 ? { ...user, groups } : user };
}
