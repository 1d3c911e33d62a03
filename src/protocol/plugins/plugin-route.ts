import type { RouterContext } from '@koa/router';
import { Fault, quote } from '../../foundation/base/fault.js';
import { admitCaller } from '../api/method.js';
import { authenticate, describeRequest, setSessionCookies } from '../http/caller.js';
import type { Claim } from '../http/capacity.js';
import { bodyLimitFor, mediaTypeOfBody, readBody, readForm } from '../http/request-body.js';
import { FORM } from '../http/route-table.js';
import type { Site } from '../http/site.js';
import type { PluginRoute, RouteReply } from './plugin.js';

const READING_VERBS = ['GET', 'HEAD', 'OPTIONS'];

/** Does for a plugin's route what the RPC endpoints do for a method: authenticate, count, admit, and limit the body. */
export async function servePluginRoute(site: Site, ctx: RouterContext, route: PluginRoute): Promise<void> {
  const { wiki, capacity, origins } = site;
  if (!READING_VERBS.includes(ctx.method)) refuseForeignOrigin(site, ctx);
  const bodyType = ['POST', 'PUT', 'PATCH'].includes(ctx.method) ? route.body : undefined;
  if (bodyType && mediaTypeOfBody(ctx) !== bodyType)
    throw new Fault('wrongBodyType', `send ${bodyType}, not ${quote(mediaTypeOfBody(ctx))}`);
  // A form comes before authentication, because an OAuth signature covers its fields.
  const form = bodyType === FORM ? await readForm(site, ctx) : undefined;

  await capacity.during(ctx.res, async (claim) => {
    const { actor, bodyDigest: digest } = await authenticate(site, ctx, { form, claim });
    admitCaller(wiki, actor, route);
    const rules = { limit: bodyLimitFor(site, actor), digest };
    const body = bodyType && !form ? await readBody(site, ctx.req, rules, claim) : Buffer.alloc(0);
    let sessionSecret: string | undefined;
    const reply = await route.run({
      ...describeRequest(site, ctx, form),
      ...{ actor, params: ctx.params, body, baseUrl: origins.baseUrl(ctx) },
      async signIn(login: unknown) {
        // Such as a claim that the identity provider has left out.
        if (typeof login !== 'string') throw new Fault('badCredentials', 'the sign-in names no user');
        const session = await wiki.sessions.startFor(login, actor.address);
        sessionSecret = session.secret;
        return session.actor;
      },
    });
    send(ctx, route.type, reply, claim);
    if (sessionSecret) setSessionCookies(site, ctx, sessionSecret, actor);
  });
}

/** A page on another site can make a browser post a form with the user's credentials. The browser then names that site. */
function refuseForeignOrigin({ wiki, origins }: Site, ctx: RouterContext): void {
  const origin = ctx.get('origin');
  if (!origin || ctx.get('sec-fetch-site') === 'same-origin') return;
  if ([origins.baseUrl(ctx), ...wiki.settings.corsOrigins].some((url) => URL.parse(url)?.origin === origin))
    return;
  throw new Fault('forbidden', `the origin ${quote(origin)} is not in the setting corsOrigins`);
}

function send(
  ctx: RouterContext,
  type: string,
  { status, headers = {}, body }: RouteReply,
  claim: Claim,
): void {
  if (body !== undefined) {
    const bytes = Buffer.isBuffer(body)
      ? body
      : Buffer.from(typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body));
    claim.countReply(bytes.length);
    ctx.type = type;
    ctx.body = bytes;
  }
  ctx.status = status ?? (body === undefined ? 204 : 200);
  ctx.set(headers);
}
