import { anonymous, DEFAULT_SCOPES, SCOPES, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { AuthData, AuthRequest, BodyDigest } from '../../foundation/events/wiki-events.js';
import type { Accounts } from './accounts.js';
import { presentedCredential } from './presented-credential.js';
import { refuseOnError } from './refuse-on-error.js';
import { isExpired, type TokenStore } from './token-store.js';

export interface Authentication {
  readonly actor: Actor;
  readonly bodyDigest?: BodyDigest | undefined;
}

/** Decides who is calling. A credential that fails is a fault, never a fall back to anonymous. */
export class Authenticator {
  constructor(
    private readonly events: EventBus,
    private readonly accounts: Accounts,
    private readonly tokens: TokenStore,
  ) {}

  async authenticate(request: AuthRequest): Promise<Authentication> {
    const data: AuthData = { request };
    const actor = await refuseOnError(
      this.events.createAndTrigger('ACTION_ON_AUTH', data, () =>
        data.user ? this.namedByHandler(data) : this.fromCredential(request),
      ),
    );
    return { actor: actor ?? (await this.namedByHandler(data)), bodyDigest: data.bodyDigest };
  }

  /** For a connection that stays open: the actor as they are now, or a fault if their credential has ended. */
  async renew(actor: Actor, request: AuthRequest): Promise<Actor> {
    // A signature works once, so its token is looked up instead.
    if (actor.proof !== 'oauth') return (await this.authenticate(request)).actor;
    const [token] = await this.tokens.list({ token_id: actor.tokenId ?? '' });
    const user = token && (await this.accounts.find(token.login));
    if (!user) throw new Fault('badCredentials', 'the token has ended');
    return { ...actor, user };
  }

  private async namedByHandler({
    request,
    user: login,
    scopes,
    proof,
    tokenId,
    expiresAt,
  }: AuthData): Promise<Actor> {
    const { address } = request;
    if (!login) return anonymous(address);
    const user = await this.accounts.find(login);
    if (!user) throw new Fault('badCredentials', 'the user behind this credential does not exist');
    return { user, proof: proof ?? 'plugin', scopes: scopes ?? DEFAULT_SCOPES, address, tokenId, expiresAt };
  }

  private async fromCredential(request: AuthRequest): Promise<Actor> {
    const { address } = request;
    const credential = presentedCredential(request);
    switch (credential?.kind) {
      case undefined:
        return anonymous(address);
      case 'password': {
        const user = await this.accounts.checkPassword(credential.login, credential.password, address);
        if (!user) throw new Fault('badCredentials', 'wrong user name or password');
        return { user, proof: 'password', scopes: SCOPES, address };
      }
      case 'bearer': {
        const actor = await this.fromToken('bearer', credential.token, address);
        if (!actor) throw new Fault('badCredentials', 'the token is unknown, expired or revoked');
        return actor;
      }
      case 'cookies':
        for (const secret of credential.secrets) {
          const actor = await this.fromToken('session', secret, address);
          if (actor) return actor;
        }
        return { ...anonymous(address), proof: 'stale' };
    }
  }

  private async fromToken(
    kind: 'bearer' | 'session',
    secret: string,
    address: string,
  ): Promise<Actor | undefined> {
    const token = await this.tokens.find(kind, secret);
    const user = token && !isExpired(token) ? await this.accounts.find(token.login) : undefined;
    if (!token || !user) return undefined;
    const { scopes, id: tokenId, expiresAt } = token;
    return kind === 'bearer'
      ? { user, proof: 'token', scopes, address, tokenId, expiresAt }
      : { user, proof: 'cookie', scopes, address, tokenId };
  }
}
