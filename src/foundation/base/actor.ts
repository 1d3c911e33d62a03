import ipaddr from 'ipaddr.js';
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
  /** One of the wiki's own administrators beside a directory, for whose groups `superusers` is written. */
  readonly isLocalAdmin?: true;
}

/**
 * `stale` is a cookie whose session has ended: good for signing in again, and for nothing else. `provider` is an
 * access token of the identity provider.
 */
export type Proof =
  'none' | 'stale' | 'password' | 'cookie' | 'token' | 'oauth' | 'provider' | 'plugin' | 'local';

/** What, beside its address, tells one client's wrong passwords from another's. */
export interface ClientHints {
  /** Whether the address is from a header that the client may have written itself. */
  readonly isAddressClaimed?: boolean;
  /** The value of a browser's long-lived cookie. */
  readonly browser?: string | undefined;
}

/** Whoever makes a call, and how far their credential reaches. */
export interface Actor {
  /** Absent for an anonymous caller. */
  readonly user?: User;
  readonly proof: Proof;
  readonly scopes: readonly Scope[];
  readonly address: string;
  readonly hints?: ClientHints | undefined;
  /** The id of the session or token in use. */
  readonly tokenId?: string | undefined;
  /** When that token ends, in milliseconds since 1970. */
  readonly expiresAt?: number | undefined;
}

export function anonymous(address: string): Actor {
  return { proof: 'none', scopes: DEFAULT_SCOPES, address };
}

/** Someone with direct access to the database, such as the command line. No rule restricts them. */
export const LOCAL_OPERATOR: Actor = { proof: 'local', scopes: SCOPES, address: '127.0.0.1' };

/** Under which name an actor holds something: their login, or else their address. */
export function holderOf({ user, address }: { user?: Pick<User, 'login'>; address?: string }): string {
  return user ? `user ${user.login}` : `address ${address ?? ''}`;
}

/** Empty for an address. */
export function loginOfHolder(holder: string): string {
  return holder.startsWith('user ') ? holder.slice('user '.length) : '';
}

/** Whose share of the server a call uses: its user's, or else that of the network that it comes from. */
export function callerOf({ user, address }: Pick<Actor, 'user' | 'address'>): string {
  return holderOf(user ? { user } : { address: networkOf(address) });
}

/** One subscriber commonly has a whole IPv6 /64. */
export function networkOf(address: string): string {
  const isIPv6 = address.includes(':') && ipaddr.IPv6.isValid(address);
  return isIPv6 ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(':') : address;
}

export function denied(actor: Actor, reason: string): Fault {
  return new Fault(actor.user ? 'forbidden' : 'unauthorized', reason);
}

export function requireUser(actor: Actor): User {
  if (!actor.user) throw denied(actor, 'sign in first');
  return actor.user;
}

/** Whether the user showed their password, now or for this session, rather than something delegated. */
export function isInPerson({ proof }: Actor): boolean {
  return proof === 'password' || proof === 'cookie' || proof === 'local';
}

export function hasScope({ scopes }: Actor, scope: Scope): boolean {
  return scopes.includes(scope);
}

export function requireScope(actor: Actor, scope: Scope): void {
  if (hasScope(actor, scope)) return;
  throw denied(actor, actor.user ? `this credential lacks the "${scope}" scope` : 'sign in first');
}

/** For a write that must look things up on its way, and passes on no more of them than their ids. */
export function withReadScope(actor: Actor): Actor {
  return { ...actor, scopes: [...actor.scopes, 'read'] };
}

export function parseScopes(stored: string): Scope[] {
  const names = stored.split(' ');
  return SCOPES.filter((scope) => names.includes(scope));
}
