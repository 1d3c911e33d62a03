import type { Context } from 'koa';
import type { Actor, ClientHints, Scope } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { parseBoolean } from '../../foundation/base/loose.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { splitOnce } from '../../foundation/base/text.js';
import type { AuthRequest } from '../../foundation/events/wiki-events.js';
import type { Authentication } from '../../identity/auth/authenticator.js';
import { KNOWN_SOURCE_SECONDS } from '../../identity/auth/known-sources.js';
import { SESSION_COOKIES } from '../../identity/auth/presented-credential.js';
import type { Claim } from './capacity.js';
import type { Site } from './site.js';

const BROWSER_COOKIE = 'wikiwire_browser';

interface Circumstances {
  /** The body, if it has been read as a form. */
  readonly form?: URLSearchParams | undefined;
  /** From now on it counts against the caller's share. */
  readonly claim?: Claim;
}

export async function authenticate(
  site: Site,
  ctx: Context,
  { form, claim }: Circumstances = {},
): Promise<Authentication> {
  return counted(site, await site.wiki.authenticator.authenticate(describeRequest(site, ctx, form)), claim);
}

function counted(site: Site, authentication: Authentication, claim: Claim | undefined): Authentication {
  site.capacity.rate.admit(authentication.actor);
  claim?.assignTo(authentication.actor);
  return authentication;
}

/** For a route that is not RPC: what the dispatcher does for a method. */
export async function admit(site: Site, ctx: Context, scope: Scope, claim?: Claim): Promise<Authentication> {
  const authentication = await authenticate(site, ctx, { claim });
  site.wiki.access.admit(authentication.actor, scope);
  return authentication;
}

/** The same for a signed link to the file `id`. */
export async function admitLink(site: Site, ctx: Context, id: string, claim: Claim): Promise<Authentication> {
  const { authenticator, access, ids } = site.wiki;
  const authentication = await authenticator.authenticateLink(describeRequest(site, ctx), ids.media(id));
  access.admit(authentication.actor, 'read');
  return counted(site, authentication, claim);
}

export function describeRequest({ origins }: Site, ctx: Context, form?: URLSearchParams): AuthRequest {
  return {
    method: ctx.method,
    // As the client wrote it, doubled slashes and all, since that is what it signed.
    url:
      origins.baseUrl(ctx) +
      origins.innerPath(splitOnce(ctx.originalUrl.replace(/^https?:\/\/[^/]*/, ''), '?')[0]),
    query: new URLSearchParams(splitOnce(ctx.originalUrl, '?')[1]),
    form,
    headers: ctx.headers,
    address: origins.address(ctx),
    hints: hintsOf(origins, ctx),
  };
}

function hintsOf(origins: Site['origins'], ctx: Context): ClientHints | undefined {
  const isAddressClaimed = origins.claimedAddress(ctx) !== undefined;
  const kept = /^[\da-f]{48}$/.exec(ctx.cookies.get(BROWSER_COOKIE) ?? '')?.[0];
  // Only a browser gets a new one, and only it sends Origin. DokuWiki's clients expect exactly two cookies.
  const browser = kept ?? (ctx.get('origin') ? randomSecret() : undefined);
  return isAddressClaimed || browser ? { isAddressClaimed, browser } : undefined;
}

/** The first value of a query parameter, or empty. */
export function queryValue(ctx: Context, name: string): string {
  const value = new URLSearchParams(ctx.querystring).get(name) ?? '';
  if (value.includes('\0')) throw new Fault('invalidParams', `${name} has a NUL character`);
  return value;
}

export function queryNumber(ctx: Context, name: string, otherwise: number): number {
  const value = queryValue(ctx, name);
  if (!/^\d{0,15}$/.test(value)) throw new Fault('invalidParams', `${name} must be a whole number`);
  return value ? Number(value) : otherwise;
}

/** One that is there without a value is true. */
export function queryFlag(ctx: Context, name: string): boolean {
  const value = new URLSearchParams(ctx.querystring).get(name);
  const truth = value === null ? false : value === '' || parseBoolean(value);
  if (truth === undefined) throw new Fault('invalidParams', `${name} must be true or false`);
  return truth;
}

/** An empty secret ends the session. */
export function setSessionCookies(site: Site, ctx: Context, secret: string, { hints }: Actor): void {
  const maxAge = secret ? site.wiki.settings.sessionSeconds : 0;
  for (const name of SESSION_COOKIES) setCookie(site, ctx, name, secret, `; Max-Age=${maxAge}`);
  if (secret && hints?.browser)
    setCookie(site, ctx, BROWSER_COOKIE, hints.browser, `; Max-Age=${KNOWN_SOURCE_SECONDS}`);
}

export function setCookie({ origins }: Site, ctx: Context, name: string, value: string, lifetime = ''): void {
  const secure = origins.baseUrl(ctx).startsWith('https:') ? '; Secure' : '';
  const path = encodeURI(origins.basePath(ctx)).replaceAll(';', '%3B') || '/';
  // Some clients look for cookies only among the first headers.
  const others = Object.entries(ctx.res.getHeaders()).filter(([header]) => header !== 'set-cookie');
  for (const [header] of others) ctx.remove(header);
  ctx.append('Set-Cookie', `${name}=${value}; Path=${path}${lifetime}; HttpOnly; SameSite=Lax${secure}`);
  for (const [header, text] of others) ctx.res.setHeader(header, text ?? '');
}
