import { z } from 'zod';
import { requireUser, type Actor } from '../../../foundation/base/actor.js';
import { Fault } from '../../../foundation/base/fault.js';
import { alias, defineMethod, OPEN, type CallState } from '../method.js';
import { text } from '../params.js';

/** The hints stay, or a batch could shed them and go on guessing under a forged address. */
function switchTo(context: CallState, actor: Actor, session: string): void {
  Object.assign(context, { actor: { ...actor, hints: context.actor.hints }, session });
}

export const coreLogin = defineMethod({
  name: 'core.login',
  description:
    'Starts a session and sets its cookies. A token may stand for the password. False for a wrong one, and while the caller must wait after too many.',
  params: { user: text, pass: text },
  result: z.boolean(),
  ...OPEN,
  safe: false,
  async run(context, { user, pass }) {
    const { sessions } = context.wiki;
    const { address, hints } = context.actor;
    const session =
      (await sessions.startWithToken(user, pass, address)) ??
      (await sessions.start(user, pass, address, hints).catch((error: unknown) => {
        // Android's client signs in before every read, and after a 429 would not show public pages either.
        if (!(error instanceof Fault && error.kind === 'throttled')) throw error;
        context.retryAfter = Number(error.data?.retryAfter ?? 1);
      }));
    if (session) switchTo(context, session.actor, session.secret);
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
    switchTo(context, await context.wiki.sessions.end(context.actor), '');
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
