import { z } from 'zod';
import { describeMethod, FOR_ADMINS } from '../../protocol/api/method.js';
import { options, text } from '../../protocol/api/params.js';
import { ids } from '../../protocol/api/results.js';

const remote = text.describe('The name under which it is registered.');
const forUsers = { scope: 'write', audience: 'user', faults: ['notFound', 'remoteFailed'] } as const;

export const add = describeMethod({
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
});

export const remove = describeMethod({
  name: 'remote.remove',
  description: "Forgets a remote, and every user's link to it.",
  params: { remote },
  result: z.boolean(),
  ...FOR_ADMINS,
  faults: ['notFound'],
});

export const list = describeMethod({
  name: 'remote.list',
  description: 'The registered remotes, and whether the caller is linked to each.',
  params: {},
  result: z.array(z.object({ name: z.string(), url: z.string(), linked: z.boolean() })),
  scope: 'read',
  audience: 'user',
});

export const link = describeMethod({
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
});

export const startLink = describeMethod({
  name: 'remote.startLink',
  description:
    'Starts the three-legged flow with a remote. The user agrees at the URL, and is shown a verifier.',
  params: { remote },
  result: z.object({ authorizeUrl: z.string() }),
  ...forUsers,
});

export const finishLink = describeMethod({
  name: 'remote.finishLink',
  description: 'Trades the verifier for credentials, and stores them.',
  params: { remote, verifier: text },
  result: z.boolean(),
  ...forUsers,
});

export const unlink = describeMethod({
  name: 'remote.unlink',
  description: "Forgets the caller's credentials for a remote.",
  params: { remote },
  result: z.boolean(),
  ...forUsers,
  faults: [],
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

export const pull = describeMethod({
  name: 'remote.pull',
  description: 'Copies one page, one file, or what differs in a namespace from a remote, as new revisions.',
  ...copying,
});

export const push = describeMethod({
  name: 'remote.push',
  description: 'Copies one page, one file, or what differs in a namespace to a remote.',
  ...copying,
});
