import {
  DEFAULT_SCOPES,
  denied,
  requireScope,
  requireUser,
  SCOPES,
  type Actor,
  type Scope,
} from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { isPlainName } from '../../foundation/base/text.js';
import type { Access } from '../access/access.js';
import type { Accounts } from './accounts.js';
import type { IssuedToken, NewToken, Token, TokenStore } from './token-store.js';

export interface TokenRequest {
  readonly name: string;
  readonly scopes?: readonly Scope[] | undefined;
  /** In seconds. */
  readonly expiresIn?: number | undefined;
  /** Whose token it is, if not the actor's. */
  readonly login?: string | undefined;
}

/** Makes, lists and revokes tokens on an actor's behalf. */
export class Tokens {
  constructor(
    private readonly store: TokenStore,
    private readonly accounts: Accounts,
    private readonly access: Access,
  ) {}

  async create(actor: Actor, request: TokenRequest): Promise<IssuedToken> {
    requireScope(actor, 'write');
    return this.store.add(actor, { kind: 'bearer', ...(await this.terms(actor, request)) });
  }

  /** The terms of a new token. It is never stronger or longer-lived than the credential that asks for it. */
  async terms(
    actor: Actor,
    { name, scopes: asked, expiresIn, login }: TokenRequest,
  ): Promise<Omit<NewToken, 'kind'>> {
    if (!isPlainName(name))
      throw new Fault('invalidParams', 'a token needs a name of 1 to 255 characters on one line');
    const scopes = [...new Set(asked ?? DEFAULT_SCOPES.filter((scope) => actor.scopes.includes(scope)))];
    const excess = scopes.find((scope) => !actor.scopes.includes(scope));
    if (excess) throw denied(actor, `this credential lacks the "${excess}" scope, so it cannot pass it on`);
    const wanted = expiresIn ? Date.now() + expiresIn * 1000 : Infinity;
    const expiresAt = Math.min(wanted, actor.expiresAt ?? Infinity);
    return {
      login: await this.owner(actor, login),
      name,
      scopes,
      expiresAt: expiresAt < Infinity ? expiresAt : undefined,
      parentId: actor.proof === 'cookie' ? undefined : actor.tokenId,
    };
  }

  /** The actor's own, or for an administrator another user's, or with `*` everyone's. Sessions are left out. */
  async list(actor: Actor, login?: string): Promise<Token[]> {
    requireScope(actor, 'read');
    if (login === '*') this.access.requireAdmin(actor);
    const tokens = await this.store.list(login === '*' ? {} : { login: await this.owner(actor, login) });
    return oneForEachGrant(tokens.filter(({ kind }) => ['bearer', 'oauth', 'refresh'].includes(kind)));
  }

  /** By default the token in use. Any token may end itself, whatever its scopes. */
  async revoke(actor: Actor, id = actor.tokenId): Promise<void> {
    if (id === undefined) throw new Fault('invalidParams', 'this call uses no token, so name one by its id');
    const [token] = await this.store.list({ token_id: id });
    const [own] = actor.tokenId ? await this.store.list({ token_id: actor.tokenId }) : [];
    if (!token || !own || grantOf(token) !== grantOf(own)) requireScope(actor, 'write');
    const isAdmin = this.access.isAdmin(actor) && actor.scopes.includes('admin');
    if (!token || (token.login !== actor.user?.login && !isAdmin)) {
      throw new Fault('notFound', `you have no token with the id ${quote(id)}`);
    }
    await (token.consumerKey
      ? this.store.revokeGrant(actor, token.login, token.consumerKey)
      : this.store.revoke(actor, [id]));
  }

  /** The actor's login, or for an administrator the one that they name. */
  async owner(actor: Actor, login: string | undefined): Promise<string> {
    if (!login || login === actor.user?.login) return requireUser(actor).login;
    this.access.requireAdmin(actor);
    const account = await this.accounts.findAny(login);
    if (!account) throw new Fault('userMissing', quote(login));
    return account.user.login;
  }
}

/** An application gets a token each time that a user agrees, such as on two devices. Together they are one grant. */
function grantOf({ id, consumerKey, login }: Token): string {
  return consumerKey ? `${consumerKey} ${login}` : id;
}

function oneForEachGrant(tokens: readonly Token[]): Token[] {
  const grants = new Map<string, Token>();
  for (const token of tokens) {
    const key = grantOf(token);
    const earlier = grants.get(key);
    grants.set(key, earlier ? merged(earlier, token) : token);
  }
  return Array.from(grants.values(), (token) => (token.consumerKey ? { ...token, kind: 'oauth' } : token));
}

/** Merges two tokens into a grant. It gets the id of the longer-lived one, so that the id lasts as long as it does. */
function merged(earlier: Token, later: Token): Token {
  const longest = (earlier.expiresAt ?? Infinity) > (later.expiresAt ?? Infinity) ? earlier : later;
  const scopes = SCOPES.filter((scope) => earlier.scopes.includes(scope) || later.scopes.includes(scope));
  return { ...longest, scopes, createdAt: earlier.createdAt };
}
