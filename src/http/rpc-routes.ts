import type Router from '@koa/router';
import type { Context } from 'koa';
import type { Actor } from '../base/actor.js';
import { Fault, quote } from '../base/fault.js';
import type { Dispatcher } from '../rpc/dispatcher.js';
import { jsonWire } from '../rpc/json/json-wire.js';
import { shortWire } from '../rpc/json/short-wire.js';
import type { RpcReply, Wire } from '../rpc/wire.js';
import { xmlWire } from '../rpc/xml/xml-wire.js';
import type { Wiki } from '../wiki/wiki.js';
import { authenticate } from './caller.js';
import { refusalFor, setFaultHeaders } from './refusal.js';
import { readBody, type BodyLimit } from './request-body.js';

const XML_PATHS = ['/xmlrpc', '/RPC2', '/lib/exe/xmlrpc.php'];
const JSON_PATHS = ['/jsonrpc', '/lib/exe/jsonrpc.php'];

export function addRpcRoutes(router: Router, wiki: Wiki, dispatcher: Dispatcher): void {
  const serve = async (ctx: Context, wire: Wire): Promise<void> => {
    try {
      send(ctx, wire, await answer(ctx, wire, wiki, dispatcher));
    } catch (error) {
      send(ctx, wire, wire.refuse(await refusalFor(ctx, error, wiki.log)));
    }
  };
  router.all(XML_PATHS, (ctx) => serve(ctx, xmlWire));
  router.all(JSON_PATHS, (ctx) => serve(ctx, jsonWire));
  router.all(
    JSON_PATHS.map((path) => `${path}/:method`),
    (ctx) => serve(ctx, shortWire(ctx.params.method ?? '')),
  );
}

async function answer(ctx: Context, wire: Wire, wiki: Wiki, dispatcher: Dispatcher): Promise<RpcReply> {
  const { actor, bodyDigest } = await authenticate(wiki, ctx);
  checkRequest(ctx, wire);
  const body = await readBody(ctx.req, bodyLimit(wiki, actor), bodyDigest);
  return wire.answer(dispatcher, { wiki, actor }, { body, charset: ctx.request.charset || undefined });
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
  const type = ctx.request.type.trim().toLowerCase();
  if (!mediaTypes.includes(type))
    throw new Fault('invalidRequest', `${name} needs ${expected}, not ${quote(type)}`);
}

function bodyLimit({ settings }: Wiki, actor: Actor): BodyLimit {
  const isLower = !actor.user && settings.maxAnonymousBodyBytes < settings.maxBodyBytes;
  const setting = isLower ? 'maxAnonymousBodyBytes' : 'maxBodyBytes';
  return { setting, bytes: settings[setting] };
}

function send(ctx: Context, wire: Wire, { status, body, fault }: RpcReply): void {
  if (fault) setFaultHeaders(ctx, fault);
  ctx.status = status;
  if (body === undefined) return;
  ctx.set('Content-Type', `${wire.mediaTypes[0]}; charset=utf-8`);
  ctx.body = Buffer.from(body);
}
