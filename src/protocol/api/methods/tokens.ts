import { z } from 'zod';
import { defineMethod } from '../method.js';
import { expiresIn, options, scopes, text } from '../params.js';
import { done, wholeSeconds } from '../results.js';

export const createToken = defineMethod({
  name: 'auth.createToken',
  description:
    'Makes a Bearer token, which is shown only now. It is never stronger or longer-lived than the credential that asks.',
  params: { name: text, options: options({ scopes, expiresIn }) },
  result: z.object({ id: z.string(), token: z.string() }),
  scope: 'write',
  audience: 'user',
  run: ({ wiki, actor }, { name, options }) => wiki.tokens.create(actor, { name, ...options }),
});

export const listTokens = defineMethod({
  name: 'auth.listTokens',
  description: "The caller's Bearer tokens, and one entry for each application that they have authorised.",
  params: {
    options: options({
      user: text.optional().describe("For an administrator: another user's, or with `*` everyone's."),
    }),
  },
  result: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      kind: z.string().describe('`bearer` or `oauth`.'),
      user: z.string(),
      scopes: z.array(z.string()),
      created: z.date(),
      expires: z.date().optional(),
    }),
  ),
  scope: 'read',
  audience: 'user',
  run: async ({ wiki, actor }, { options }) =>
    (await wiki.tokens.list(actor, options.user)).map(
      ({ id, name, kind, login, scopes, createdAt, expiresAt }) => {
        const times = {
          created: wholeSeconds(createdAt),
          expires: expiresAt ? wholeSeconds(expiresAt) : undefined,
        };
        return { id, name, kind, user: login, scopes: [...scopes], ...times };
      },
    ),
});

export const revokeToken = defineMethod({
  name: 'auth.revokeToken',
  description:
    "Ends a Bearer token or all of an application's access for its user, and every token made with those.",
  params: {
    id: text.optional().describe('By default the token in use. To end any other needs the scope `write`.'),
  },
  result: z.boolean(),
  scope: 'none',
  audience: 'user',
  faults: ['notFound'],
  run: ({ wiki, actor }, { id }) => done(wiki.tokens.revoke(actor, id)),
});
