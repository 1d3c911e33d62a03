import type Router from '@koa/router';
import type { RouterContext } from '@koa/router';
import { hash } from 'node:crypto';
import type { CallContext } from '../../api/method.js';
import { authenticate } from '../caller.js';
import type { Claim } from '../capacity.js';
import { namesTag } from '../conditions.js';
import { pathsOf } from '../route-table.js';
import type { Site } from '../site.js';

/** Serves `wiki.view` so that browsers and generators can cache it. */
export function addPageRoute(router: Router, site: Site): void {
  const serve = async (ctx: RouterContext, claim: Claim): Promise<void> => {
    const { wiki, dispatcher, origins, compressor } = site;
    const { actor } = await authenticate(site, ctx, { claim });
    const context: CallContext = { wiki, actor, reply: claim, calls: 0, baseUrl: () => origins.baseUrl(ctx) };
    // As in any URL, a flag that is there without a value is true.
    const options = Array.from(new URLSearchParams(ctx.querystring), ([name, value]) => [
      name,
      value === '' && name === 'signMedia' ? true : value,
    ]);
    const params = [ctx.params.id ?? '', Object.fromEntries(options)];
    const outcome = await dispatcher.call(context, { method: 'wiki.view', params });
    if (outcome.fault) throw outcome.fault;

    const body = Buffer.from(JSON.stringify(outcome.result));
    // Of the whole answer, so that it changes with a link's target or a backlink just as with the text.
    const etag = hash('sha256', body).slice(0, 32);
    ctx.set({ ETag: `W/"${etag}"`, 'Cache-Control': 'private, no-cache' });
    ctx.vary('Accept-Encoding');
    if (namesTag(ctx, etag)) return void (ctx.status = 304);
    claim.countReply(body.length);
    ctx.set('Content-Type', 'application/json; charset=utf-8');
    const isGzipped = !context.staysUncompressed && compressor.negotiate(ctx, body.length);
    ctx.body = isGzipped ? await compressor.gzip(body) : body;
  };
  router.get(pathsOf('pages'), (ctx) => site.capacity.during(ctx.res, (claim) => serve(ctx, claim)));
}
