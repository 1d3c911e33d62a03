import type Router from '@koa/router';
import type { Context } from 'koa';
import { Fault, quote } from '../../../foundation/base/fault.js';
import { timeSlicer } from '../../../foundation/base/time-slicer.js';
import type { CallContext } from '../../api/method.js';
import { jsonWire } from '../../rpc/json/json-wire.js';
import { shortWire } from '../../rpc/json/short-wire.js';
import type { Wire } from '../../rpc/wire.js';
import { authenticate, setSessionCookies } from '../caller.js';
import type { Claim } from '../capacity.js';
import { bodyLimitFor, mediaTypeOfBody, readBody } from '../request-body.js';
import { pathsOf, ROUTES } from '../route-table.js';
import { sendRefusal, sendReply } from '../rpc-reply.js';
import type { Site } from '../site.js';
import { nameTheEndpoint, wireOfStrayCall } from '../stray-calls.js';
import { answerOptions } from '../unrouted.js';
import { sendWarning } from '../warning.js';

/** By exact path, so that the busiest routes are found without trying the router's patterns. */
export function wiresByPath({ xmlWire }: Site): ReadonlyMap<string, Wire> {
  return new Map([
    ...ROUTES.xmlrpc.paths.map((path) => [path, xmlWire] as const),
    ...ROUTES.jsonrpc.paths.map((path) => [path, jsonWire] as const),
  ]);
}

const SMALL_BODY = 2 ** 15;
const WARNINGS_SENT = 5;

export function addRpcRoutes(router: Router, site: Site): void {
  const { xmlWire } = site;
  router.all(pathsOf('xmlrpc'), (ctx) => serveRpc(site, ctx, xmlWire));
  router.all(pathsOf('jsonrpc'), (ctx) => serveRpc(site, ctx, jsonWire));
  router.all(pathsOf('shortForm'), (ctx) => serveRpc(site, ctx, shortWire(ctx.params.method ?? '')));
}

export async function serveRpc(site: Site, ctx: Context, wire: Wire): Promise<void> {
  if (ctx.method === 'OPTIONS') return answerOptions(ctx, 'POST');
  if (!wire.mediaTypes.includes(mediaTypeOfBody(ctx))) {
    const meant = await wireOfStrayCall(site, ctx);
    if (meant && meant.name !== wire.name) return nameTheEndpoint(site, ctx, meant);
  }
  try {
    await site.capacity.during(ctx.res, (claim) => answer(site, ctx, wire, claim));
  } catch (error) {
    await sendRefusal(site, ctx, wire, error);
  }
}

async function answer(site: Site, ctx: Context, wire: Wire, claim: Claim): Promise<void> {
  const { wiki, dispatcher, capacity } = site;
  const { actor, bodyDigest: digest } = await authenticate(site, ctx, { claim });
  checkRequest(site, ctx, wire);
  const body = await readBody(site, ctx.req, { limit: bodyLimitFor(site, actor), digest }, claim);
  // Many large bodies can end in the same turn, and decoding them all at once would hold up the small ones.
  if (body.length > SMALL_BODY) await timeSlicer.waitToStart();
  const isOnDokuWikiPath = ctx.path.includes('/lib/exe/');
  const baseUrl = (): string => site.origins.baseUrl(ctx);
  const context: CallContext = { wiki, actor, reply: claim, calls: 0, isOnDokuWikiPath, baseUrl };
  const reply = await wire.answer(dispatcher, context, { body, charset: charsetOf(ctx) });
  capacity.rate.charge(actor, context.calls - 1);
  if (context.session !== undefined) setSessionCookies(site, ctx, context.session, actor);
  if (context.warnings) passOnWarnings(site, ctx, context.warnings);
  if (context.retryAfter) ctx.set('Retry-After', String(context.retryAfter));
  if (typeof reply.body === 'string' || Buffer.isBuffer(reply.body)) claim.countReply(reply.body.length);
  await sendReply(ctx, wire, reply, context.staysUncompressed || reply.fault ? undefined : site.compressor);
}

/** All go to the log. Proxies refuse long headers, so only the first few go to the caller. */
function passOnWarnings({ wiki }: Site, ctx: Context, warnings: readonly string[]): void {
  for (const warning of warnings) wiki.log.warn(warning);
  for (const warning of warnings.slice(0, WARNINGS_SENT)) sendWarning(ctx, warning);
}

/** A page on another site cannot send these media types unasked, which keeps cookies safe from forgery. */
function checkRequest({ xmlWire }: Site, ctx: Context, wire: Wire): void {
  const { name, mediaTypes } = wire;
  const expected = `Content-Type ${mediaTypes[0]}`;
  if (ctx.method !== 'POST') {
    const problem = `${name} server accepts POST requests only. Send a call with ${expected}`;
    // One editor looks for the endpoint with GET, and goes on only after a 200.
    const isProbe = wire === xmlWire && ['GET', 'HEAD'].includes(ctx.method);
    throw new Fault(isProbe ? 'invalidRequest' : 'wrongVerb', problem, { data: { allow: 'POST' } });
  }
  const type = mediaTypeOfBody(ctx);
  if (!mediaTypes.includes(type))
    throw new Fault('invalidRequest', `${name} needs ${expected}, not ${quote(type)}`);
}

function charsetOf(ctx: Context): string | undefined {
  return /charset\s*=\s*"?([\w-]+)/i.exec(ctx.get('content-type'))?.[1];
}
