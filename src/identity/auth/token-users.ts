import type { Actor } from '../../foundation/base/actor.js';
import type { Accounts } from './accounts.js';
import { isExpired, looksLikeToken, type TokenStore } from './token-store.js';

/** Who is behind a Bearer token or a session. */
export class TokenUsers {
  constructor(
    private readonly store: TokenStore,
    private readonly accounts: Accounts,
  ) {}

  async find(kind: 'bearer' | 'session', secret: string, address: string): Promise<Actor | undefined> {
    const token = await this.store.find(kind, secret);
    if (!token || isExpired(token)) return undefined;
    // Whoever has the cookie of an ended session must still be able to sign in.
    const user = await (kind === 'bearer'
      ? this.accounts.require(token.login)
      : this.accounts.find(token.login));
    if (!user) return undefined;
    const { scopes, id: tokenId, expiresAt, parentId } = token;
    // A session that was started with a token must not count as signing in with a password.
    return kind === 'bearer' || parentId
      ? { user, proof: 'token', scopes, address, tokenId, expiresAt }
      : { user, proof: 'cookie', scopes, address, tokenId };
  }

  /** For clients that can only send a name and a password. Undefined unless it is a token of that user. */
  async fromTokenAsPassword(login: string, password: string, address: string): Promise<Actor | undefined> {
    const token = looksLikeToken(password) ? await this.store.find('bearer', password) : undefined;
    const isTheirs = token && (await this.accounts.find(login))?.login === token.login;
    return isTheirs ? this.find('bearer', password, address) : undefined;
  }
}
