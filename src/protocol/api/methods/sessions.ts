import { z } from 'zod';
import { requireUser, type Actor } from '../../../foundation/base/actor.js';
import { Fault } from '../../../foundation/base/fault.js';
import { RESET_PATH } from '../../../identity/auth/password-links.js';
import { alias, defineMethod, OPEN, type CallState } from '../method.js';
import { options, text } from '../params.js';
import { done, wholeSeconds } from '../results.js';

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

export const getSignInOptions = defineMethod({
  name: 'auth.getSignInOptions',
  description: 'What a sign-in form can offer besides a password.',
  params: {},
  result: z.object({
    providers: z
      .array(z.object({ label: z.string(), url: z.string() }))
      .describe('Send the browser to `url`. Its parameter `next` says where to return.'),
    resetUrl: z.string().optional().describe('The page for a forgotten password, if the wiki sends mail.'),
  }),
  ...OPEN,
  run({ wiki, baseUrl }) {
    const base = baseUrl?.() ?? wiki.address.url;
    return {
      providers: wiki.authenticator.signInLinks.map(({ label, path }) => ({ label, url: base + path })),
      resetUrl: wiki.passwordLinks.hasMail ? base + RESET_PATH : undefined,
    };
  },
});

const user = text.optional().describe("For an administrator: another user's.");

export const listSessions = defineMethod({
  name: 'auth.listSessions',
  description: "The caller's sessions, oldest first.",
  params: { options: options({ user }) },
  result: z.array(
    z.object({
      id: z.string(),
      address: z.string().describe('Where it was started.'),
      created: z.date(),
      expires: z.date(),
      current: z.boolean().describe('Whether this call uses it.'),
    }),
  ),
  scope: 'read',
  audience: 'user',
  run: async ({ wiki, actor }, { options }) =>
    (await wiki.sessions.list(actor, options.user)).map(({ id, address = '', createdAt, expiresAt = 0 }) => {
      const times = { created: wholeSeconds(createdAt), expires: wholeSeconds(expiresAt) };
      return { id, address, ...times, current: id === actor.tokenId };
    }),
});

export const endSessions = defineMethod({
  name: 'auth.endSessions',
  description: "Ends one of the caller's sessions, or all but the one in use.",
  params: { options: options({ id: text.optional().describe('Only this one.'), user }, { isStrict: true }) },
  result: z.boolean(),
  scope: 'write',
  audience: 'user',
  faults: ['notFound'],
  run: ({ wiki, actor }, { options }) => done(wiki.sessions.revoke(actor, options.id, options.user)),
});

export const dokuwikiLogin = alias('dokuwiki.login', coreLogin);
export const dokuwikiLogoff = alias('dokuwiki.logoff', coreLogoff);
