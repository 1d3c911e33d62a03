import { anonymous, SCOPES, type Actor } from '../../foundation/base/actor.js';
import type { Accounts } from './accounts.js';
import type { TokenStore } from './token-store.js';

/** Signing in once, for cookies. */
export class Sessions {
  constructor(
    private readonly store: TokenStore,
    private readonly accounts: Accounts,
    private readonly lifetimeSeconds: number,
  ) {}

  /** Undefined for a wrong password. `secret` is the value of the cookies. */
  async start(
    login: string,
    password: string,
    address: string,
  ): Promise<{ actor: Actor; secret: string } | undefined> {
    const user = await this.accounts.checkPassword(login, password, address);
    if (!user) return undefined;
    const expiresAt = Date.now() + this.lifetimeSeconds * 1000;
    const { id, token } = await this.store.add({
      kind: 'session',
      login: user.login,
      name: '',
      scopes: SCOPES,
      expiresAt,
    });
    return { actor: { user, proof: 'cookie', scopes: SCOPES, address, tokenId: id }, secret: token };
  }

  async end(actor: Actor): Promise<Actor> {
    if (actor.proof === 'cookie' && actor.tokenId) await this.store.revoke(actor.tokenId);
    return anonymous(actor.address);
  }
}
