import type { Context } from 'koa';
import { markup } from '../../protocol/http/account/html.js';
import { serveStep } from '../../protocol/http/account/serve-page.js';
import { queryValue } from '../../protocol/http/caller.js';
import { discardBody } from '../../protocol/http/request-body.js';
import type { Site } from '../../protocol/http/site.js';
import { subscriptions } from './subscription-table.js';

/** The key is all the proof, since a mail program posts without cookies. A GET only asks, since scanners open links. */
export function serveUnsubscribe(site: Site, ctx: Context): Promise<void> {
  return serveStep(site, ctx, 'Unsubscribe', async ({ wiki: { database } }) => {
    await discardBody(ctx.req);
    const secret = queryValue(ctx, 'key');
    const [subscription] = await subscriptions(database.reader).where({ secret });
    if (subscription && ctx.method !== 'POST') {
      return markup`<h1>Unsubscribe?</h1><p>You will get no more mail about this subscription.</p>
        <form method="post"><button class="primary">Unsubscribe</button></form>`;
    }
    if (subscription)
      await database.write(async ({ knex }) => subscriptions(knex).where({ secret }).delete());
    return markup`<h1>Unsubscribed</h1><p>This subscription has ended.</p>`;
  });
}
