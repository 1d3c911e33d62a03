import { rowsOfUser } from '../../identity/auth/user-references.js';
import { done } from '../../protocol/api/results.js';
import type { FeatureHost } from '../../protocol/plugins/feature.js';
import { only } from '../../wiki/public-wiki.js';
import type { Wiki } from '../../wiki/wiki.js';
import * as methods from './methods.js';
import { Remotes } from './remotes.js';
import { Sync } from './sync.js';

export function setup(host: FeatureHost): void {
  const { wiki } = host.internals;
  const remotes = new Remotes(wiki.database, wiki.access, wiki.settings);
  const sync = new Sync({ ...wiki, remotes });

  wiki.userReferences.add(rowsOfUser('remote_links', 'login'));
  Object.assign(host.wiki, {
    remotes: only(remotes, 'add', 'list', 'remove', 'link', 'startLink', 'finishLink', 'unlink', 'clientFor'),
    sync: only(sync, 'pull', 'push'),
  } satisfies Partial<Wiki>);

  host.addMethod({
    ...methods.add,
    run: ({ actor }, { name, url, options }) => done(remotes.add(actor, { name, url, ...options })),
  });
  host.addMethod({ ...methods.remove, run: ({ actor }, { remote }) => done(remotes.remove(actor, remote)) });
  host.addMethod({ ...methods.list, run: ({ actor }) => remotes.list(actor) });
  host.addMethod({
    ...methods.link,
    run: ({ actor }, { remote, credentials }) => done(remotes.link(actor, remote, credentials)),
  });
  host.addMethod({
    ...methods.startLink,
    run: async ({ actor }, { remote }) => ({ authorizeUrl: await remotes.startLink(actor, remote) }),
  });
  host.addMethod({
    ...methods.finishLink,
    run: ({ actor }, { remote, verifier }) => done(remotes.finishLink(actor, remote, verifier)),
  });
  host.addMethod({ ...methods.unlink, run: ({ actor }, { remote }) => done(remotes.unlink(actor, remote)) });
  host.addMethod({ ...methods.pull, run: ({ actor }, { remote, what }) => sync.pull(actor, remote, what) });
  host.addMethod({ ...methods.push, run: ({ actor }, { remote, what }) => sync.push(actor, remote, what) });
}
