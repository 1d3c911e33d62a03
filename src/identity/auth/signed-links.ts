import { createHmac } from 'node:crypto';
import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { secretsMatch } from '../../foundation/base/secrets.js';
import type { Accounts } from './accounts.js';
import { isExpired, type TokenStore } from './token-store.js';

export const LONGEST_LINK_SECONDS = 7 * 86_400;

export function isSigned(query: URLSearchParams): boolean {
  return query.has('signature') || query.has('signer');
}

/** Queries that let anyone read one thing with their signer's rights. Each ends with the credential that signed it. */
export class SignedLinks {
  constructor(
    private readonly tokens: TokenStore,
    private readonly accounts: Accounts,
  ) {}

  /** An anonymous actor has no rights to lend, and gets the query as it is. */
  async signerFor(
    actor: Actor,
    seconds: number,
  ): Promise<(subject: string, query: URLSearchParams) => URLSearchParams> {
    if (!actor.user) return (_subject, query) => query;
    const own = actor.tokenId && (await this.tokens.signer(actor.tokenId));
    // A token that has just been revoked must not fall back on something that outlives it.
    if (!own && !['password', 'provider', 'plugin'].includes(actor.proof))
      throw new Fault('badCredentials', 'the token has ended');
    const { token, key } = own || (await this.tokens.standIn(actor.user.login));
    // Rounded up, so that the link stays the same for a while and a browser finds it in its cache.
    const step = Math.ceil(seconds / 2);
    const rounded = Math.ceil((Date.now() / 1000 + seconds) / step) * step;
    const credentialEnds = Math.min(token.expiresAt ?? Infinity, actor.expiresAt ?? Infinity);
    return (subject, query) => {
      const signed = new URLSearchParams(query);
      signed.set('expires', String(Math.min(rounded, Math.ceil(credentialEnds / 1000))));
      signed.set('signer', token.id);
      signed.set('signature', signatureOf(key, subject, signed));
      return signed;
    };
  }

  /** The signer as they are now, able only to read, and until the link's end. */
  async actorOf(subject: string, query: URLSearchParams, address: string): Promise<Actor> {
    const id = query.get('signer') ?? '';
    const signer = /^\w{1,32}$/.test(id) ? await this.tokens.signer(id) : undefined;
    const user =
      signer && !isExpired(signer.token) ? await this.accounts.find(signer.token.login) : undefined;
    if (!signer || !user) throw new Fault('deadLink', 'the credential that signed it has ended');
    if (!secretsMatch(query.get('signature') ?? '', signatureOf(signer.key, subject, query)))
      throw new Fault('deadLink', 'it was changed after it was signed');
    const expiresAt = Number(query.get('expires')) * 1000;
    if (!(expiresAt > Date.now())) throw new Fault('deadLink', 'it has expired');
    const scopes = signer.token.scopes.filter((scope) => scope === 'read');
    return { user, proof: 'token', scopes, address, tokenId: id, expiresAt };
  }
}

/** It covers every parameter. Caches may sort them. */
function signatureOf(key: string, subject: string, query: URLSearchParams): string {
  const covered = new URLSearchParams(query);
  covered.delete('signature');
  covered.sort();
  return createHmac('sha256', key).update(`${subject}?${covered.toString()}`).digest('hex').slice(0, 32);
}
