import type { Context } from 'koa';
import { Fault } from '../../foundation/base/fault.js';
import { toFault } from '../../foundation/db/errors.js';
import { WRONG_PASSWORD } from '../../identity/auth/accounts.js';
import { percentEncode } from '../../identity/oauth/signed-request.js';
import { discardBody } from './request-body.js';
import type { Site } from './site.js';

/** Logs why a request failed as a whole, and gives the fault to answer it with. */
export async function refusalFor(
  { wiki: { log, signInLog }, origins, dispatcher }: Site,
  ctx: Context,
  error: unknown,
): Promise<Fault> {
  const fault = toFault(error);
  dispatcher.metrics.recordFault('none', fault);
  // The path only: a query can hold a password or a signature.
  const request = { path: ctx.path, address: origins.address(ctx) };
  if (fault.status >= 500) log.error({ ...request, err: error }, 'request failed');
  if (isUnloggedSignIn(fault)) {
    log.warn({ ...request, reason: fault.detail }, 'sign-in refused');
    signInLog.refused({ address: request.address, reason: fault.detail });
  }
  await discardBody(ctx.req);
  if (!ctx.req.complete) ctx.set('Connection', 'close');
  return fault;
}

/** A wrong password has been logged where it was checked. */
function isUnloggedSignIn({ kind, detail }: Fault): boolean {
  return kind === 'deadLink' || (kind === 'badCredentials' && detail !== WRONG_PASSWORD);
}

export function setFaultHeaders(ctx: Context, fault: Fault): void {
  if (fault.status === 401) ctx.set('WWW-Authenticate', challenge(ctx, fault));
  if (fault.status === 405) ctx.set('Allow', String(fault.data?.allow));
  if (fault.status === 429 || fault.status === 503)
    ctx.set('Retry-After', String(Number(fault.data?.retryAfter ?? 1)));
}

function challenge(ctx: Context, { data }: Fault): string {
  if (data?.oauth_problem) {
    const members = Object.entries(data).map(([name, value]) => `${name}="${percentEncode(String(value))}"`);
    return `OAuth realm="wikiwire", ${members.join(', ')}`;
  }
  // A Basic challenge would make a browser open its own password dialog over the frontend.
  const isFromPage = ctx.get('sec-fetch-site') !== '' && ctx.get('sec-fetch-mode') !== 'navigate';
  return isFromPage ? 'Bearer realm="wikiwire"' : 'Basic realm="wikiwire", charset="UTF-8"';
}
