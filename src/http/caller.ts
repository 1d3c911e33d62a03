import type { Context } from 'koa';
import type { Authentication } from '../auth/authenticator.js';
import type { AuthRequest } from '../events/catalogue.js';
import type { Wiki } from '../wiki/wiki.js';

export function authenticate(wiki: Wiki, ctx: Context): Promise<Authentication> {
  return wiki.authenticator.authenticate(describeRequest(wiki, ctx));
}

function describeRequest(wiki: Wiki, ctx: Context): AuthRequest {
  return {
    method: ctx.method,
    url: baseUrl(wiki, ctx) + ctx.path,
    query: new URLSearchParams(ctx.querystring),
    headers: ctx.headers,
    address: ctx.socket.remoteAddress?.replace(/^::ffff:/, '') ?? '',
  };
}

/** Where clients reach this wiki, without a trailing slash, in the normal form of RFC 5849 §3.4.1.2. */
export function baseUrl({ settings }: Wiki, ctx: Context): string {
  if (settings.publicUrl) return settings.publicUrl;
  const host = ctx.get('host').toLowerCase() || `localhost:${ctx.socket.localPort}`;
  return `${ctx.protocol}://${host.replace(ctx.secure ? /:443$/ : /:80$/, '')}`;
}
