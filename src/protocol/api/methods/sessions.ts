import { z } from 'zod';
import { requireUser } from '../../../foundation/base/actor.js';
import { alias, defineMethod, OPEN } from '../method.js';
import { text } from '../params.js';

export const coreLogin = defineMethod({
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

export const coreLogoff = defineMethod({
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

export const coreWhoAmI = defineMethod({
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

export const dokuwikiLogin = alias('dokuwiki.login', coreLogin);
export const dokuwikiLogoff = alias('dokuwiki.logoff', coreLogoff);
