import { rowsOfUser } from '../../identity/auth/user-references.js';
import { done, wholeSeconds } from '../../protocol/api/results.js';
import type { FeatureHost } from '../../protocol/plugins/feature.js';
import { Courier } from './courier.js';
import * as methods from './methods.js';
import { Webhooks } from './webhooks.js';

export function setup(host: FeatureHost): void {
  const { wiki } = host.internals;
  const webhooks = new Webhooks(wiki);

  host.addJob(new Courier({ ...wiki, webhooks }));
  wiki.userReferences.add(rowsOfUser('webhooks', 'owner', { orphaned: { stopped_by: 'removal' } }));

  host.addMethod({ ...methods.add, run: ({ actor }, { url, options }) => webhooks.add(actor, url, options) });
  host.addMethod({ ...methods.remove, run: ({ actor }, { id }) => done(webhooks.remove(actor, id)) });
  host.addMethod({ ...methods.resume, run: ({ actor }, { id }) => done(webhooks.resume(actor, id)) });
  host.addMethod({
    ...methods.rotateSecret,
    run: ({ actor }, { id, options }) => webhooks.rotateSecret(actor, id, options.overlap),
  });
  host.addMethod({
    ...methods.list,
    run: async ({ actor }) =>
      (await webhooks.list(actor)).map(({ createdAt, failedAt, retryAt, ...status }) => ({
        ...status,
        created: wholeSeconds(createdAt),
        lastErrorTime: failedAt ? wholeSeconds(failedAt) : undefined,
        retryTime: retryAt ? wholeSeconds(retryAt) : undefined,
      })),
  });
}
