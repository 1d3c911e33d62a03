import {
  anonymous,
  requireScope,
  SCOPES,
  type Actor,
  type ClientHints,
  type Proof,
  type User,
} from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import type { Accounts } from './accounts.js';
import { isStandIn, type Token, type TokenStore } from './token-store.js';
import type { TokenUsers } from './token-users.js';
import type { Tokens } from './tokens.js';

export interface Session {
  actor: Actor;
  secret: string;
}

/** How a user has proved who they are. `reference` is that service's own name for the sign-in. */
interface Origin {
  readonly proof: Proof;
  readonly reference?: string | undefined;
}

/** Signing in once, for cookies. */
export class Sessions {
  constructor(
    private readonly store: TokenStore,
    private readonly accounts: Accounts,
    private readonly lifetimeSeconds: number,
    private readonly tokenUsers: TokenUsers,
    private readonly tokens: Tokens,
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
    return user && this.open(user, { proof: 'cookie', scopes: SCOPES, address }, { proof: 'password' });
  }

  /** For a user who has proved who they are in some other way, such as single sign-on. */
  async startFor(login: string, address: string, origin: Origin = { proof: 'plugin' }): Promise<Session> {
    if (!(await this.accounts.findAny(login)))
      throw new Fault('badCredentials', 'the sign-in backend does not know this user');
    return this.open(
      await this.accounts.require(login),
      { proof: 'cookie', scopes: SCOPES, address },
      origin,
    );
  }

  /** Undefined unless the token is that user's. The session has its scopes, and ends with it. */
  async startWithToken(login: string, token: string, address: string): Promise<Session | undefined> {
    const holder = await this.tokenUsers.fromTokenAsPassword(login, token, address);
    return holder?.user && this.open(holder.user, holder, holder);
  }

  async end(actor: Actor): Promise<Actor> {
    const [token] = actor.tokenId ? await this.store.list({ token_id: actor.tokenId }) : [];
    if (token?.kind === 'session') await this.store.revoke(actor, [token.id]);
    return anonymous(actor.address);
  }

  /** The actor's own, or for an administrator another user's. Oldest first. */
  async list(actor: Actor, login?: string): Promise<Token[]> {
    requireScope(actor, 'read');
    return this.of(await this.tokens.owner(actor, login));
  }

  /** Without an id, all but the one in use. */
  async revoke(actor: Actor, id?: string, login?: string): Promise<void> {
    requireScope(actor, 'write');
    const all = (await this.of(await this.tokens.owner(actor, login))).map((session) => session.id);
    if (id !== undefined && !all.includes(id))
      throw new Fault('notFound', `no session has the id ${quote(id)}`);
    await this.store.revoke(actor, id === undefined ? all.filter((each) => each !== actor.tokenId) : [id]);
  }

  private async of(login: string): Promise<Token[]> {
    return (await this.store.list({ login })).filter(
      (token) => token.kind === 'session' && !isStandIn(token),
    );
  }

  private async open(user: User, terms: Actor, { proof, reference }: Origin): Promise<Session> {
    const { scopes, tokenId: parentId, address } = terms;
    const expiresAt = Math.min(Date.now() + this.lifetimeSeconds * 1000, terms.expiresAt ?? Infinity);
    const session = { login: user.login, name: '', scopes, expiresAt, parentId, address, secret: reference };
    const { id, token } = await this.store.add({ user, proof, address }, { kind: 'session', ...session });
    return { actor: { ...terms, user, tokenId: id, ...(parentId && { expiresAt }) }, secret: token };
  }
}
