import { rowsOfUser } from '../../identity/auth/user-references.js';
import { warningsOf } from '../../protocol/api/method.js';
import { done } from '../../protocol/api/results.js';
import type { FeatureHost } from '../../protocol/plugins/feature.js';
import * as methods from './methods.js';
import { routes } from './routes.js';
import { Subscriptions } from './subscriptions.js';

export async function setup(host: FeatureHost): Promise<void> {
  const { wiki, addedRoutes } = host.internals;
  const subscriptions = new Subscriptions(wiki);
  wiki.userReferences.add(rowsOfUser('subscriptions', 'login'));

  host.addMethod({
    ...methods.subscribe,
    run: (context, { target, options }) =>
      done(subscriptions.add(context.actor, target, options.style, warningsOf(context))),
  });
  host.addMethod({
    ...methods.unsubscribe,
    run: ({ actor }, { target }) => subscriptions.remove(actor, target),
  });
  host.addMethod({ ...methods.listSubscriptions, run: ({ actor }) => subscriptions.list(actor) });
  addedRoutes.set('unsubscribe', {
    ...routes.unsubscribe,
    serve: async (site, ctx) => (await import('./unsubscribe-page.js')).serveUnsubscribe(site, ctx),
  });

  const { smtpUrl, mailFrom } = wiki.settings;
  if (!smtpUrl) return;
  if (!mailFrom) throw new Error('Invalid setting: smtpUrl needs mailFrom, the address that mail comes from');
  const [{ Postman }, { Transport }] = await Promise.all([import('./postman.js'), import('./transport.js')]);
  host.addJob(new Postman(wiki, new Transport(smtpUrl, mailFrom)));
  wiki.passwordLinks.hasMail = true;
}
