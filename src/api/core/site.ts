import { z } from 'zod';
import { requireUser, type Actor } from '../../base/actor.js';
import { VERSION } from '../../base/package-info.js';
import type { Wiki } from '../../wiki/wiki.js';
import { defineMethod, OPEN } from '../method.js';
import { pageId, text, texts } from '../params.js';

export const getAPIVersion = defineMethod({
  name: 'core.getAPIVersion',
  description: "The version of DokuWiki's API that is served.",
  params: {},
  result: z.int(),
  ...OPEN,
  run: () => 14,
});

export const getWikiVersion = defineMethod({
  name: 'core.getWikiVersion',
  description: "The DokuWiki release whose API is served, with this server's version as its code name.",
  params: {},
  result: z.string(),
  scope: 'none',
  safe: true,
  run: () => `Release 2026-07-14 "wikiwire ${VERSION}"`,
});

export const getWikiTitle = defineMethod({
  name: 'core.getWikiTitle',
  description: "The wiki's name.",
  params: {},
  result: z.string(),
  ...OPEN,
  run: ({ wiki }) => wiki.settings.title,
});

export const getWikiTime = defineMethod({
  name: 'core.getWikiTime',
  description: "The server's Unix time.",
  params: {},
  result: z.int(),
  scope: 'none',
  safe: true,
  run: () => Math.floor(Date.now() / 1000),
});

export const login = defineMethod({
  name: 'core.login',
  description: 'Starts a session and sets its cookies. False for a wrong name or password.',
  params: { user: text, pass: text },
  result: z.boolean(),
  ...OPEN,
  safe: false,
  faults: ['throttled'],
  async run(context, { user, pass }) {
    const session = await context.wiki.sessions.start(user, pass, context.actor.address);
    if (session) Object.assign(context, { actor: session.actor, session: session.secret });
    return session !== undefined;
  },
});

export const logoff = defineMethod({
  name: 'core.logoff',
  description: 'Ends the session. Gives 1, as DokuWiki does.',
  params: {},
  result: z.int(),
  ...OPEN,
  safe: false,
  async run(context) {
    Object.assign(context, { actor: await context.wiki.sessions.end(context.actor), session: '' });
    return 1;
  },
});

export const whoAmI = defineMethod({
  name: 'core.whoAmI',
  description: 'The user who is calling.',
  params: {},
  result: z.object({
    login: z.string(),
    name: z.string(),
    mail: z.string(),
    groups: z.array(z.string()),
    isadmin: z.boolean(),
    ismanager: z.boolean(),
  }),
  scope: 'none',
  audience: 'user',
  safe: true,
  run({ wiki, actor }) {
    const { login, name, mail, groups } = requireUser(actor);
    const isadmin = wiki.access.isAdmin(actor);
    return { login, name, mail, groups: [...groups], isadmin, ismanager: isadmin };
  },
});

export const aclCheck = defineMethod({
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

async function someoneElse(
  wiki: Wiki,
  actor: Actor,
  login: string,
  groups: readonly string[],
): Promise<Actor> {
  wiki.access.requireAdmin(actor);
  const user = (await wiki.accounts.find(login)) ?? { login, name: '', mail: '', groups: [] };
  return { ...actor, proof: 'plugin', user: groups.length > 0 ? { ...user, groups } : user };
}
