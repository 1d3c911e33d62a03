import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type Router from '@koa/router';
import type { Context } from 'koa';
import { Fault, quote } from '../../../foundation/base/fault.js';
import { slices } from '../../../foundation/base/slices.js';
import type { CallContext } from '../../api/method.js';
import { jsonWire } from '../../rpc/json/json-wire.js';
import { shortWire } from '../../rpc/json/short-wire.js';
import type { RpcReply, Wire } from '../../rpc/wire.js';
import { authenticate, setSessionCookies } from '../caller.js';
import type { Claim } from '../capacity.js';
import { refusalFor, setFaultHeaders } from '../refusal.js';
import { readBody } from '../request-body.js';
import { pathsOf, ROUTES } from '../route-table.js';
import type { Site } from '../site.js';

/** By exact path, so that the busiest routes are found without trying the router's patterns. */
export function wiresByPath({ xmlWire }: Site): ReadonlyMap<string, Wire> {
  return new Map([
    ...ROUTES.xmlrpc.paths.map((path) => [path, xmlWire] as const),
    ...ROUTES.jsonrpc.paths.map((path) => [path, jsonWire] as const),
  ]);
}

const SMALL_BODY = 2 ** 15;
const WARNINGS_SENT = 5;
const WARNING_LENGTH = 400;

export function addRpcRoutes(router: Router, site: Site): void {
  const { xmlWire } = site;
  router.all(pathsOf('xmlrpc'), (ctx) => serveRpc(site, ctx, xmlWire));
  router.all(pathsOf('jsonrpc'), (ctx) => serveRpc(site, ctx, jsonWire));
  router.all(pathsOf('shortForm'), (ctx) => serveRpc(site, ctx, shortWire(ctx.params.method ?? '')));

  // People give their editor the wiki's address where it wants the endpoint's.
  router.post(['/', '/doku.php'], (ctx, next) => {
    const wire = [xmlWire, jsonWire].find(({ mediaTypes }) => mediaTypes.includes(mediaTypeOf(ctx)));
    if (!wire || ctx.querystring.includes('oauth')) return next();
    const endpoint = `${site.origins.baseUrl(ctx)}/lib/exe/${wire === xmlWire ? 'xmlrpc' : 'jsonrpc'}.php`;
    return refuse(site, ctx, wire, new Fault('invalidRequest', `send ${wire.name} calls to ${endpoint}`));
  });
}

export async function serveRpc(site: Site, ctx: Context, wire: Wire): Promise<void> {
  try {
    send(ctx, wire, await site.capacity.during(ctx.res, (claim) => answer(site, ctx, wire, claim)));
  } catch (error) {
    await refuse(site, ctx, wire, error);
  }
}

async function answer(site: Site, ctx: Context, wire: Wire, claim: Claim): Promise<RpcReply> {
  const { wiki, dispatcher, capacity } = site;
  const { actor, bodyDigest: digest } = await authenticate(site, ctx, { claim });
  checkRequest(ctx, wire);
  const isLower = !actor.user && wiki.settings.maxAnonymousBodyBytes < wiki.settings.maxBodyBytes;
  const limit = isLower ? 'maxAnonymousBodyBytes' : 'maxBodyBytes';
  const body = await readBody(site, ctx.req, { limit, digest }, claim);
  // Many large bodies can end in the same turn, and decoding them all at once would hold up the small ones.
  if (body.length > SMALL_BODY) await slices.firstTurn();
  const context: CallContext = { wiki, actor, reply: claim, calls: 0 };
  const reply = await wire.answer(dispatcher, context, { body, charset: charsetOf(ctx) });
  capacity.rate.charge(actor, context.calls - 1);
  if (context.session !== undefined) setSessionCookies(site, ctx, context.session);
  if (context.warnings) passOnWarnings(site, ctx, context.warnings);
  if (typeof reply.body === 'string') claim.countReply(reply.body.length);
  else if (Buffer.isBuffer(reply.body)) claim.countReply(reply.body.buffer.byteLength);
  return reply;
}

/** All go to the log. Proxies refuse long headers, so only the first few go to the caller. */
function passOnWarnings({ wiki }: Site, ctx: Context, warnings: readonly string[]): void {
  for (const warning of warnings) wiki.log.warn(warning);
  for (const warning of warnings.slice(0, WARNINGS_SENT))
    ctx.append(
      'Wikiwire-Warning',
      warning
        .toWellFormed()
        .replace(/[^ -~]/gu, encodeURIComponent)
        .slice(0, WARNING_LENGTH),
    );
}

async function refuse(site: Site, ctx: Context, wire: Wire, error: unknown): Promise<void> {
  send(ctx, wire, wire.refuse(await refusalFor(site, ctx, error)));
}

/** A page on another site cannot send these media types unasked, which keeps cookies safe from forgery. */
function checkRequest(ctx: Context, { name, mediaTypes }: Wire): void {
  const expected = `Content-Type ${mediaTypes[0]}`;
  if (ctx.method !== 'POST') {
    throw new Fault(
      'invalidRequest',
      `${name} server accepts POST requests only. Send a call with ${expected}`,
    );
  }
  const type = mediaTypeOf(ctx);
  if (!mediaTypes.includes(type))
    throw new Fault('invalidRequest', `${name} needs ${expected}, not ${quote(type)}`);
}

function mediaTypeOf(ctx: Context): string {
  return ctx.request.type.trim().toLowerCase();
}

function charsetOf(ctx: Context): string | undefined {
  return /charset\s*=\s*"?([\w-]+)/i.exec(ctx.get('content-type'))?.[1];
}

function send(ctx: Context, wire: Wire, { status, body, onSent, fault }: RpcReply): void {
  if (onSent) ctx.res.once('finish', onSent);
  if (fault) setFaultHeaders(ctx, fault);
  ctx.status = status;
  if (body === undefined) return;
  ctx.set('Content-Type', `${wire.mediaTypes[0]}; charset=utf-8`);
  if (typeof body === 'string' || Buffer.isBuffer(body))
    return void (ctx.body = typeof body === 'string' ? Buffer.from(body) : body);
  ctx.body = Readable.from(inTurns(body.pieces), { objectMode: false });
  ctx.length = body.length;
}

/** A client that reads as fast as the server writes would otherwise have the event loop to itself. */
async function* inTurns(pieces: Iterable<Buffer>): AsyncGenerator<Buffer> {
  for (const piece of pieces) yield await nextTurn(piece);
}
