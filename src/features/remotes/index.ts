import type { WikiClient } from '../../../clients/index.js';
import type { Actor } from '../../foundation/base/actor.js';
import { count, size } from '../../foundation/settings/kinds.js';
import type { Feature } from '../../protocol/plugins/feature.js';
import * as methods from './methods.js';
import type { LinkCredentials, Remote } from './remotes.js';
import type { Copied, Selection } from './sync.js';

const settings = {
  maxRemoteBytes: size.default(64 * 2 ** 20).describe('The size of a reply from a remote wiki.'),
  remoteSeconds: count(3600).default(30).describe('How long a remote wiki may take to answer.'),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

declare module '../../wiki/wiki.js' {
  interface FeatureParts {
    /** Other wikis, and each user's credentials there. */
    readonly remotes: {
      add(actor: Actor, remote: Remote): Promise<void>;
      list(actor: Actor): Promise<{ name: string; url: string; linked: boolean }[]>;
      remove(actor: Actor, name: string): Promise<void>;
      link(actor: Actor, name: string, credentials: LinkCredentials): Promise<void>;
      /** Gives the URL at which the user agrees. */
      startLink(actor: Actor, name: string): Promise<string>;
      finishLink(actor: Actor, name: string, verifier: string): Promise<void>;
      unlink(actor: Actor, name: string): Promise<void>;
      clientFor(actor: Actor, name: string): Promise<WikiClient>;
    };

    readonly sync: {
      pull(actor: Actor, remote: string, selection: Selection): Promise<Copied>;
      push(actor: Actor, remote: string, selection: Selection): Promise<Copied>;
    };
  }
}

/** Pulling from and pushing to other wikis. */
export const remotes: Feature = {
  name: 'remotes',
  settings,
  methods: Object.values(methods),
  setup: async (host) => (await import('./setup.js')).setup(host),
};
