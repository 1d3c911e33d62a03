import { z } from 'zod';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { options, text } from '../params.js';
import { done, ids } from '../results.js';

const remote = text.describe('The name under which it is registered.');
const forUsers = { scope: 'write', audience: 'user', faults: ['notFound', 'remoteFailed'] } as const;

export const add = defineMethod({
  name: 'remote.add',
  description: 'Registers another wiki. The consumer is the one that it issued to this wiki.',
  params: {
    name: text,
    url: text,
    options: options({ consumerKey: text.default(''), consumerSecret: text.default('') }),
  },
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['targetExists'],
  run: ({ wiki, actor }, { name, url, options }) => done(wiki.remotes.add(actor, { name, url, ...options })),
});

export const remove = defineMethod({
  name: 'remote.remove',
  description: "Forgets a remote, and every user's link to it.",
  params: { remote },
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['notFound'],
  run: ({ wiki, actor }, { remote }) => done(wiki.remotes.remove(actor, remote)),
});

export const list = defineMethod({
  name: 'remote.list',
  description: 'The registered remotes, and whether the caller is linked to each.',
  params: {},
  result: z.array(z.object({ name: z.string(), url: z.string(), linked: z.boolean() })),
  scope: 'read',
  audience: 'user',
  run: ({ wiki, actor }) => wiki.remotes.list(actor),
});

export const link = defineMethod({
  name: 'remote.link',
  description:
    "Checks and stores the caller's OAuth credentials for a remote, such as those from its `oauth issue`.",
  params: {
    remote,
    credentials: z.object({
      token: text,
      tokenSecret: text,
      consumerKey: text.optional(),
      consumerSecret: text.optional(),
    }),
  },
  result: z.boolean(),
  ...forUsers,
  run: ({ wiki, actor }, { remote, credentials }) => done(wiki.remotes.link(actor, remote, credentials)),
});

export const startLink = defineMethod({
  name: 'remote.startLink',
  description:
    'Starts the three-legged flow with a remote. The user agrees at the URL, and is shown a verifier.',
  params: { remote },
  result: z.object({ authorizeUrl: z.string() }),
  ...forUsers,
  run: async ({ wiki, actor }, { remote }) => ({ authorizeUrl: await wiki.remotes.startLink(actor, remote) }),
});

export const finishLink = defineMethod({
  name: 'remote.finishLink',
  description: 'Trades the verifier for credentials, and stores them.',
  params: { remote, verifier: text },
  result: z.boolean(),
  ...forUsers,
  run: ({ wiki, actor }, { remote, verifier }) => done(wiki.remotes.finishLink(actor, remote, verifier)),
});

export const unlink = defineMethod({
  name: 'remote.unlink',
  description: "Forgets the caller's credentials for a remote.",
  params: { remote },
  result: z.boolean(),
  ...forUsers,
  faults: [],
  run: ({ wiki, actor }, { remote }) => done(wiki.remotes.unlink(actor, remote)),
});

const copying = {
  params: {
    remote,
    what: options({ page: text.optional(), media: text.optional(), namespace: text.optional() }),
  },
  result: z.object({
    pages: ids,
    media: ids,
    failed: z.array(z.object({ id: z.string(), reason: z.string() })),
  }),
  ...forUsers,
};

export const pull = defineMethod({
  name: 'remote.pull',
  description: 'Copies one page, one file, or what differs in a namespace from a remote, as new revisions.',
  ...copying,
  run: ({ wiki, actor }, { remote, what }) => wiki.sync.pull(actor, remote, what),
});

export const push = defineMethod({
  name: 'remote.push',
  description: 'Copies one page, one file, or what differs in a namespace to a remote.',
  ...copying,
  run: ({ wiki, actor }, { remote, what }) => wiki.sync.push(actor, remote, what),
});
