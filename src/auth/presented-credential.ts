import { isUtf8 } from 'node:buffer';
import { Fault } from '../base/fault.js';
import type { AuthRequest } from '../events/catalogue.js';

export interface PresentedCredential {
  readonly kind: 'password';
  readonly login: string;
  readonly password: string;
}

/** Finds the credential in a request, without checking it. */
export function presentedCredential({ headers }: AuthRequest): PresentedCredential | undefined {
  const [, scheme = '', value = ''] = /^\s*(\S+)\s*(.*)$/.exec(String(headers.authorization ?? '')) ?? [];
  if (scheme.toLowerCase() === 'basic') return basic(value);
  if (scheme) throw new Fault('badCredentials', 'the Authorization header must use Basic or OAuth');
  return undefined;
}

function basic(encoded: string): PresentedCredential {
  const bytes = Buffer.from(encoded, 'base64');
  // RFC 7617 §2.1: clients that ignore the charset parameter send Latin-1.
  const pair = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const colon = pair.indexOf(':');
  if (colon < 0) throw new Fault('badCredentials', 'Basic credentials must be "user:password" in base64');
  return { kind: 'password', login: pair.slice(0, colon), password: pair.slice(colon + 1) };
}
