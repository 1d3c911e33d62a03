import { Fault } from './fault.js';

export const SCOPES = ['read', 'write', 'media', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

/** What a credential may do when it states no scopes. */
export const DEFAULT_SCOPES: readonly Scope[] = ['read', 'write', 'media'];

export interface User {
  readonly login: string;
  readonly name: string;
  readonly mail: string;
  readonly groups: readonly string[];
}

export type Proof = 'none' | 'password' | 'cookie' | 'token' | 'oauth' | 'plugin' | 'local';

/** Whoever makes a call, and how far their credential reaches. */
export interface Actor {
  /** Absent for an anonymous caller. */
  readonly user?: User;
  readonly proof: Proof;
  readonly scopes: readonly Scope[];
  readonly address: string;
  /** When the credential ends, in milliseconds since 1970. */
  readonly expiresAt?: number;
}

export function anonymous(address: string): Actor {
  return { proof: 'none', scopes: DEFAULT_SCOPES, address };
}

/** Someone with direct access to the database, such as the command line. No rule restricts them. */
export const LOCAL_OPERATOR: Actor = { proof: 'local', scopes: SCOPES, address: '127.0.0.1' };

export function denied(actor: Actor, reason: string): Fault {
  return new Fault(actor.user ? 'forbidden' : 'unauthorized', reason);
}

export function requireScope(actor: Actor, scope: Scope): void {
  if (actor.scopes.includes(scope)) return;
  throw denied(actor, actor.user ? `this credential lacks the "${scope}" scope` : 'sign in first');
}

export function parseScopes(stored: string): Scope[] {
  const names = stored.split(' ');
  return SCOPES.filter((scope) => names.includes(scope));
}
