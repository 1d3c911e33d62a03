import { z } from 'zod';
import type { LinkPurpose } from '../../../identity/auth/password-links.js';
import { defineMethod, FOR_ADMINS, OPEN, type CallContext } from '../method.js';
import { flag, options, text } from '../params.js';

const sending = {
  params: {
    user: text,
    options: options({
      byMail: flag.default(true).describe('False gives the link even if it could be mailed.'),
    }),
  },
  result: z.object({
    mailed: z.boolean(),
    url: z.string().optional().describe('The link, for you to pass on, if it is not mailed.'),
  }),
  ...FOR_ADMINS,
  faults: ['userMissing', 'unsupported'],
} as const;

async function send(
  { wiki, actor, baseUrl }: CallContext,
  login: string,
  purpose: LinkPurpose,
  byMail: boolean,
): Promise<z.output<typeof sending.result>> {
  const path = await wiki.passwordLinks.send(actor, login, purpose, byMail);
  return path ? { mailed: false, url: (baseUrl?.() ?? wiki.address.url) + path } : { mailed: true };
}

export const inviteUser = defineMethod({
  name: 'auth.inviteUser',
  description: 'Sends a user a link to choose their first password. It works once, for a week.',
  ...sending,
  run: (context, { user, options }) => send(context, user, 'invite', options.byMail),
});

export const sendPasswordReset = defineMethod({
  name: 'auth.sendPasswordReset',
  description: 'Sends a user a link to choose a new password. It works once, for an hour.',
  ...sending,
  run: (context, { user, options }) => send(context, user, 'reset', options.byMail),
});

export const requestPasswordReset = defineMethod({
  name: 'auth.requestPasswordReset',
  description: 'Asks for such a link by mail. The answer is true whether or not there is such an account.',
  params: { user: text.describe('A login or a mail address.') },
  result: z.boolean(),
  ...OPEN,
  safe: false,
  faults: ['unsupported', 'throttled'],
  run({ wiki, actor }, { user }) {
    wiki.passwordLinks.requestReset(actor, user);
    return true;
  },
});

export const resetPassword = defineMethod({
  name: 'auth.resetPassword',
  description: 'Sets the password for an invitation or a reset, for a frontend that draws its own page.',
  params: { token: text.describe("The link's parameter `token`."), newPassword: text },
  result: z.object({ login: z.string() }),
  ...OPEN,
  safe: false,
  faults: ['notFound', 'vetoed'],
  run: async ({ wiki, actor }, { token, newPassword }) => ({
    login: await wiki.passwordLinks.use(actor.address, token, newPassword),
  }),
});
