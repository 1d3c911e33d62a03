import type { Context } from 'koa';
import { isIP } from 'node:net';
import { DEFAULT_SCOPES } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { mediaTypeOfBody } from '../../protocol/http/request-body.js';
import { sendRefusal } from '../../protocol/http/rpc-reply.js';
import type { Site } from '../../protocol/http/site.js';
import { serveRpc } from '../../protocol/http/routes/rpc.js';
import { mcpWire } from './mcp-wire.js';

export async function serveMcp(site: Site, ctx: Context): Promise<void> {
  const wire = mcpWire(ctx.headers, new URLSearchParams(ctx.querystring).has('login'));
  const refusal = refusalOf(site, ctx);
  await (refusal ? sendRefusal(site, ctx, wire, refusal) : serveRpc(site, ctx, wire));
  if (ctx.status === 401 && !ctx.response.get('WWW-Authenticate').startsWith('OAuth')) challenge(site, ctx);
}

/** Tells a client where to learn how to sign in, if the wiki offers OAuth 2.1. */
function challenge({ addedRoutes, origins }: Site, ctx: Context): void {
  const path = addedRoutes.get('protectedResource')?.paths[0];
  if (!path) return;
  const url = new URL(`${origins.baseUrl(ctx)}${path}/mcp`);
  const error = /^bearer /i.test(ctx.get('authorization')) ? 'error="invalid_token", ' : '';
  ctx.set(
    'WWW-Authenticate',
    `Bearer ${error}resource_metadata="${url.href}", scope="${DEFAULT_SCOPES.join(' ')}"`,
  );
}

function refusalOf(site: Site, ctx: Context): Fault | undefined {
  const { origin } = ctx.headers;
  if (origin !== undefined && !isTrusted(site, ctx, origin))
    return new Fault('forbidden', `the origin ${quote(origin)} is not in the setting corsOrigins`);
  const type = mediaTypeOfBody(ctx);
  if (type === 'application/json') return undefined;
  return new Fault('wrongBodyType', `MCP needs Content-Type application/json, not ${quote(type)}`);
}

/** To match the Host header is not enough: a stranger's page can have its own name rebound to this server. */
function isTrusted({ wiki, origins }: Site, ctx: Context, origin: string): boolean {
  const { corsOrigins, publicUrl } = wiki.settings;
  if ([...corsOrigins, publicUrl].some((url) => url && new URL(url).origin === origin)) return true;
  const own = URL.parse(origins.baseUrl(ctx));
  return (
    own?.origin === origin && (own.hostname === 'localhost' || isIP(own.hostname.replace(/^\[|\]$/g, '')) > 0)
  );
}
