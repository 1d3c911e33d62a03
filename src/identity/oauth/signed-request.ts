import { quote } from '../../foundation/base/fault.js';
import type { AuthRequest } from '../../foundation/events/wiki-events.js';
import { oauthProblem } from './problem.js';

type Pair = readonly [name: string, value: string];

export interface SignedRequest {
  /** The `oauth_*` parameters. */
  readonly protocol: ReadonlyMap<string, string>;
  /** RFC 5849 §3.4.1. */
  readonly baseString: string;
  readonly isHttps: boolean;
}

/** Undefined if the request does not try to use OAuth at all. */
export function readSignedRequest(request: AuthRequest): SignedRequest | undefined {
  const header = /^\s*OAuth(?:\s+(.*))?$/i.exec(String(request.headers.authorization ?? ''));
  const pairs: Pair[] = [...headerParameters(header?.[1] ?? ''), ...request.query, ...(request.form ?? [])];
  const protocol = new Map<string, string>();
  for (const [name, value] of pairs) {
    if (!name.startsWith('oauth_')) continue;
    if (protocol.has(name)) throw oauthProblem('parameter_rejected', `${quote(name)} is given twice`);
    protocol.set(name, value);
  }
  // A user's browser brings a lone oauth_token to the consent page.
  if (!header && protocol.size === Number(protocol.has('oauth_token'))) return undefined;
  return {
    protocol,
    baseString: baseString(request.method, request.url, pairs),
    isHttps: request.url.startsWith('https:'),
  };
}

/** RFC 5849 §3.5.1. */
function headerParameters(list: string): Pair[] {
  const pairs: Pair[] = [];
  const parameter = /[\s,]*([^\s=,"]+)\s*=\s*(?:"([^"]*)"|([^\s,"]*))[\s,]*/y;
  while (parameter.lastIndex < list.length) {
    const [, name, quoted, bare = ''] = parameter.exec(list) ?? [];
    if (!name) throw oauthProblem('parameter_rejected', 'the Authorization header is malformed');
    if (name.toLowerCase() !== 'realm') pairs.push([percentDecode(name), percentDecode(quoted ?? bare)]);
  }
  return pairs;
}

function baseString(method: string, url: string, pairs: readonly Pair[]): string {
  const order = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  const parameters = pairs
    .filter(([name]) => name !== 'oauth_signature')
    .map(([name, value]): Pair => [percentEncode(name), percentEncode(value)])
    .sort((a, b) => order(a[0], b[0]) || order(a[1], b[1]))
    .map((pair) => pair.join('='));
  return [method.toUpperCase(), url, parameters.join('&')].map(percentEncode).join('&');
}

/** RFC 5849 §3.6. */
export function percentEncode(text: string): string {
  if (/^[\w.~-]*$/.test(text)) return text;
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function percentDecode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    throw oauthProblem('parameter_rejected', 'the Authorization header has a broken percent-encoding');
  }
}
