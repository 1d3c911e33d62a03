import { anonymous, SCOPES, type Actor, type ClientHints, type User } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { Accounts } from './accounts.js';
import type { TokenStore } from './token-store.js';
import type { TokenUsers } from './token-users.js';

export interface Session {
  actor: Actor;
  secret: string;
}

/** Signing in once, for cookies. */
export class Sessions {
  constructor(
    private readonly store: TokenStore,
    private readonly accounts: Accounts,
    private readonly lifetimeSeconds: number,
    private readonly tokenUsers: TokenUsers,
  ) {}

  /** Undefined for a wrong password. `secret` is the value of the cookies. */
  async start(
    login: string,
    password: string,
    address: string,
    hints?: ClientHints,
  ): Promise<Session | undefined> {
    const user = await this.accounts.checkPassword(login, password, address, hints);
    if (user && hints?.browser) await this.accounts.trustBrowser(login, hints.browser);
    return user && this.open(user, { proof: 'cookie', scopes: SCOPES, address });
  }

  /** For a user who has proved who they are in some other way, such as single sign-on. */
  async startFor(login: string, address: string): Promise<Session> {
    const user = await this.accounts.find(login);
    if (!user) throw new Fault('badCredentials', 'the sign-in backend does not know this user');
    return this.open(user, { proof: 'cookie', scopes: SCOPES, address });
  }

  /** Undefined unless the token is that user's. The session has its scopes, and ends with it. */
  async startWithToken(login: string, token: string, address: string): Promise<Session | undefined> {
    const holder = await this.tokenUsers.fromTokenAsPassword(login, token, address);
    return holder?.user && this.open(holder.user, holder);
  }

  async end({ tokenId, address }: Actor): Promise<Actor> {
    const [token] = tokenId ? await this.store.list({ token_id: tokenId }) : [];
    if (token?.kind === 'session') await this.store.revoke(token.id);
    return anonymous(address);
  }

  private async open(user: User, terms: Actor): Promise<Session> {
    const { scopes, tokenId: parentId } = terms;
    const expiresAt = Math.min(Date.now() + this.lifetimeSeconds * 1000, terms.expiresAt ?? Infinity);
    const { id, token } = await this.store.add({
      kind: 'session',
      login: user.login,
      name: '',
      scopes,
      expiresAt,
      parentId,
    });
    return { actor: { ...terms, user, tokenId: id, ...(parentId && { expiresAt }) }, secret: token };
  }
}
