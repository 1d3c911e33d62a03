import type { Context } from 'koa';
import { isIP } from 'node:net';
import { Fault, quote } from '../../foundation/base/fault.js';
import { mediaTypeOfBody } from '../../protocol/http/request-body.js';
import { sendRefusal } from '../../protocol/http/rpc-reply.js';
import type { Site } from '../../protocol/http/site.js';
import { serveRpc } from '../../protocol/http/routes/rpc.js';
import { mcpWire } from './mcp-wire.js';

export function serveMcp(site: Site, ctx: Context): Promise<void> {
  const wire = mcpWire(ctx.headers);
  const refusal = refusalOf(site, ctx);
  return refusal ? sendRefusal(site, ctx, wire, refusal) : serveRpc(site, ctx, wire);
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
