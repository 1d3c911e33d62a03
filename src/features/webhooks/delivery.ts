// One change as a request, in the form of https://www.standardwebhooks.com
import { createHmac } from 'node:crypto';
import { unescape } from 'node:querystring';
import { reasonOfFetch } from '../../foundation/base/fault.js';
import { VERSION } from '../../foundation/base/package-info.js';
import { truncate } from '../../foundation/base/text.js';
import type { LoggedChange } from '../../foundation/changes/change-log.js';
import type { ChangeType } from '../../foundation/changes/change.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Hook } from './webhook-table.js';

export const SECRET_PREFIX = 'whsec_';

/** A reply is read only so that its connection can serve the next delivery. */
const MOST_REPLY_BYTES = 2 ** 16;
const LONGEST_REASON = 300;

const EVENTS: Readonly<Record<ChangeType, string>> = {
  C: 'created',
  E: 'edited',
  e: 'edited',
  D: 'deleted',
  R: 'reverted',
};

export interface Failure {
  /** It has nothing of the reply's body, nor of the URL's path. */
  readonly reason: string;
  readonly status?: number;
  readonly retryAfterMs?: number;
}

/** Gives nothing if the receiver has taken it. If `cancelled` ends it, it throws. */
export async function deliver(
  hook: Hook,
  change: LoggedChange,
  { webhookSeconds }: Settings,
  cancelled: AbortSignal,
): Promise<Failure | undefined> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(end, webhookSeconds * 1000);
  cancelled.addEventListener('abort', end);
  try {
    cancelled.throwIfAborted();
    const [url, request] = requestFor(hook, change);
    const reply = await fetch(url, { ...request, redirect: 'manual', signal: ending.signal });
    // The status has decided already.
    await discardBody(reply).catch(() => undefined);
    return reply.ok ? undefined : refusalIn(reply);
  } catch (error) {
    cancelled.throwIfAborted();
    if (ending.signal.aborted) return { reason: `no answer within ${webhookSeconds} s (webhookSeconds)` };
    return { reason: truncate(reasonOfFetch(error).trim(), LONGEST_REASON) };
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener('abort', end);
  }
}

function requestFor(
  { id: hookId, url: registered, secret, oldSecrets }: Hook,
  change: LoggedChange,
): [string, RequestInit] {
  const { kind, id, revision, type, author, summary, position } = change;
  const time = new Date(change.time).toISOString();
  const body = JSON.stringify({
    type: `${kind}.${kind === 'access' ? 'changed' : EVENTS[type]}`,
    timestamp: time,
    data: { kind, id, revision, type, author, summary, time, position },
  });
  // With the time, because a wiki that is restored from a backup uses positions again.
  const messageId = `msg_${hookId}_${position}_${change.time}`;
  const sentAt = String(Math.floor(Date.now() / 1000));
  const signing = [secret, ...oldSecrets.filter(({ until }) => until > Date.now()).map((old) => old.secret)];
  const signatures = signing.map((each) => {
    const key = Buffer.from(each.slice(SECRET_PREFIX.length), 'base64');
    return `v1,${createHmac('sha256', key).update(`${messageId}.${sentAt}.${body}`).digest('base64')}`;
  });

  const url = new URL(registered);
  const credentials = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`);
  const headers = {
    'content-type': 'application/json',
    'user-agent': `wikiwire/${VERSION}`,
    'webhook-id': messageId,
    'webhook-timestamp': sentAt,
    'webhook-signature': signatures.join(' '),
    ...(credentials.length > 1 && { authorization: `Basic ${credentials.toString('base64')}` }),
  };
  // fetch refuses a URL that has them.
  return [withoutCredentials(registered), { method: 'POST', headers, body }];
}

export function withoutCredentials(url: string): string {
  return Object.assign(new URL(url), { username: '', password: '' }).href;
}

async function discardBody({ body }: Response): Promise<void> {
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>)
    if ((size += chunk.length) > MOST_REPLY_BYTES) return;
}

function refusalIn({ status, headers }: Response): Failure {
  const advice =
    status >= 300 && status < 400 ? '; redirects are not followed, so register the URL that it serves' : '';
  const retryAfter = headers.get('retry-after') ?? '';
  const retryAfterMs = /^\d+$/.test(retryAfter)
    ? 1000 * Number(retryAfter)
    : Date.parse(retryAfter) - Date.now();
  return { reason: `the receiver answered ${status}${advice}`, status, retryAfterMs: retryAfterMs || 0 };
}
