import { isUtf8 } from 'node:buffer';
import { Fault } from '../../foundation/base/fault.js';
import type { AuthRequest } from '../../foundation/events/wiki-events.js';

/** Clients expect one cookie named DokuWiki and one that starts with DW. Either alone is the session. */
export const SESSION_COOKIES = ['DokuWiki', 'DWwikiwire'] as const;

export type PresentedCredential =
  | { readonly kind: 'password'; readonly login: string; readonly password: string }
  | { readonly kind: 'bearer'; readonly token: string }
  | { readonly kind: 'cookies'; readonly secrets: readonly string[] };

const SESSION_COOKIE = new RegExp(`(?:^|[;,])\\s*(?:${SESSION_COOKIES.join('|')})="?(\\w+)`, 'g');
const MAX_COOKIES = 8;

/** Finds the credential in a request, without checking it. */
export function presentedCredential({ headers, query }: AuthRequest): PresentedCredential | undefined {
  const token = headers['x-dokuwiki-token'];
  if (token) return { kind: 'bearer', token: String(token).trim() };

  const [, scheme = '', value = ''] = /^\s*(\S+)\s*(.*)$/.exec(String(headers.authorization ?? '')) ?? [];
  if (scheme.toLowerCase() === 'bearer') return { kind: 'bearer', token: value };
  if (scheme.toLowerCase() === 'basic') return basic(value);
  if (scheme) throw new Fault('badCredentials', 'the Authorization header must use Basic, Bearer or OAuth');

  const login = query.get('u');
  if (login) return { kind: 'password', login, password: query.get('p') ?? '' };

  // Some clients echo every cookie that they were ever sent, the newest last.
  const sent = Array.from(String(headers.cookie ?? '').matchAll(SESSION_COOKIE), ([, secret = '']) => secret);
  const secrets = [...new Set(sent.reverse())].slice(0, MAX_COOKIES);
  return secrets.length > 0 ? { kind: 'cookies', secrets } : undefined;
}

function basic(encoded: string): PresentedCredential | undefined {
  const bytes = Buffer.from(encoded, 'base64');
  // RFC 7617 §2.1: clients that ignore the charset parameter send Latin-1.
  const pair = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  // What clients send when their settings name no user.
  if (pair === ':') return undefined;
  const colon = pair.indexOf(':');
  if (colon < 0) throw new Fault('badCredentials', 'Basic credentials must be "user:password" in base64');
  return { kind: 'password', login: pair.slice(0, colon), password: pair.slice(colon + 1) };
}
