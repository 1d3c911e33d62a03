import { z } from 'zod';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { options, scopes, text } from '../params.js';
import { done, wholeSeconds } from '../results.js';

const rsaPublicKey = text.describe('A public key or certificate in PEM, for RSA signatures.');

export const addConsumer = defineMethod({
  name: 'oauth.addConsumer',
  description: 'Registers an application.',
  params: {
    name: text,
    options: options({
      callback: text.optional().describe('Without one it must use `oob`.'),
      rsaPublicKey: rsaPublicKey.optional(),
      scopes,
    }),
  },
  result: z.object({ consumerKey: z.string(), consumerSecret: z.string() }),
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { name, options }) => wiki.consumers.add(actor, name, options),
});

export const listConsumers = defineMethod({
  name: 'oauth.listConsumers',
  description: 'The registered applications, without their secrets.',
  params: {},
  result: z.array(
    z.object({
      consumerKey: z.string(),
      name: z.string(),
      callback: z.string(),
      rsaPublicKey: z.string(),
      scopes: z.array(z.string()),
      created: z.date(),
    }),
  ),
  ...FOR_ADMINS,
  safe: true,
  run: async ({ wiki, actor }) =>
    (await wiki.consumers.list(actor)).map(({ key, name, callback, rsaPublicKey, scopes, createdAt }) => {
      return {
        consumerKey: key,
        name,
        callback,
        rsaPublicKey,
        scopes: [...scopes],
        created: wholeSeconds(createdAt),
      };
    }),
});

export const setConsumerKey = defineMethod({
  name: 'oauth.setConsumerKey',
  description: "Replaces an application's RSA key. An empty one removes it.",
  params: { consumerKey: text, rsaPublicKey },
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['notFound'],
  run: ({ wiki, actor }, { consumerKey, rsaPublicKey }) =>
    done(wiki.consumers.setKey(actor, consumerKey, rsaPublicKey)),
});

export const removeConsumer = defineMethod({
  name: 'oauth.removeConsumer',
  description: 'Removes an application and ends its tokens.',
  params: { consumerKey: text },
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['notFound'],
  run: ({ wiki, actor }, { consumerKey }) => done(wiki.consumers.remove(actor, consumerKey)),
});

const consenting = { params: { requestToken: text }, audience: 'user', faults: ['notFound'] } as const;
const redirect = z
  .string()
  .optional()
  .describe('Where to send the user, unless the application asked for `oob`.');

export const getRequest = defineMethod({
  name: 'oauth.getRequest',
  description: 'Which application asks for what, for a frontend that draws its own consent page.',
  ...consenting,
  result: z.object({ consumer: z.string(), scopes: z.array(z.string()), callback: z.string() }),
  scope: 'read',
  run: ({ wiki }, { requestToken }) => wiki.oauthFlow.consent(requestToken),
});

export const authorize = defineMethod({
  name: 'oauth.authorize',
  description: 'Agrees to a request token. Needs a password or a cookie.',
  ...consenting,
  result: z.object({ verifier: z.string(), redirect }),
  scope: 'write',
  run: ({ wiki, actor }, { requestToken }) => wiki.oauthFlow.authorize(actor, requestToken),
});

export const refuse = defineMethod({
  name: 'oauth.refuse',
  description: 'Turns a request token down. Needs a password or a cookie.',
  ...consenting,
  result: z.object({ redirect }),
  scope: 'write',
  run: ({ wiki, actor }, { requestToken }) => wiki.oauthFlow.refuse(actor, requestToken),
});
