import { unescape } from 'node:querystring';
import { anonymous, DEFAULT_SCOPES, SCOPES, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { AuthData, AuthRequest, BodyDigest } from '../../foundation/events/wiki-events.js';
import { WRONG_PASSWORD, type Accounts } from './accounts.js';
import { presentedCredential } from './presented-credential.js';
import { refuseOnError } from './refuse-on-error.js';
import { type SignedLinks } from './signed-links.js';
import type { SignInLog } from './sign-in-log.js';
import { type TokenStore } from './token-store.js';
import type { TokenUsers } from './token-users.js';

export interface Authentication {
  readonly actor: Actor;
  readonly bodyDigest?: BodyDigest | undefined;
}

/** Gives the caller behind a Bearer token that is not the wiki's own, or undefined if it is not of its kind. */
export type BearerCheck = (token: string, address: string) => Promise<Actor | undefined>;

/** A way to sign in that a browser can be sent to. `path` is below the wiki's own, and takes `?next=PATH`. */
export interface SignInLink {
  readonly label: string;
  readonly path: string;
}

/** Decides who is calling. A credential that fails is a fault, never a fall back to anonymous. */
export class Authenticator {
  // Features add to these.
  readonly bearerChecks: BearerCheck[] = [];
  readonly signInLinks: SignInLink[] = [];

  constructor(
    private readonly events: EventBus,
    private readonly accounts: Accounts,
    private readonly tokens: TokenStore,
    private readonly tokenUsers: TokenUsers,
    private readonly links: SignedLinks,
    private readonly signInLog: SignInLog,
  ) {}

  async authenticate(request: AuthRequest): Promise<Authentication> {
    const found = await this.decide({ request }, (data) =>
      data.user ? this.namedByHandler(data) : this.fromCredential(request),
    );
    // A browser drops an expired cookie, and another tab can replace it. A page that says whom it acts for is safe from both.
    const expected = request.headers['wikiwire-user'];
    const isExpected = !expected || unescape(String(expected)) === found.actor.user?.login;
    return isExpected ? found : { ...found, actor: { ...anonymous(request.address), proof: 'stale' } };
  }

  /** For a signed link to `subject`. It stands in for any credential that a browser sends along. */
  authenticateLink(request: AuthRequest, subject: string): Promise<Authentication> {
    return this.decide({ request }, () => this.links.actorOf(subject, request.query, request.address));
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

  private async decide(
    data: AuthData,
    byDefault: (data: AuthData) => Promise<Actor>,
  ): Promise<Authentication> {
    const found = await refuseOnError(
      this.events.createAndTrigger('ACTION_ON_AUTH', data, () => byDefault(data)),
    );
    const actor = found ?? (await this.namedByHandler(data));
    // Asking a directory may have shown that the login is someone else's now, and so have ended the token.
    if (
      this.accounts.hasDirectory &&
      actor.tokenId &&
      actor.proof !== 'plugin' &&
      !(await this.tokens.signer(actor.tokenId))
    )
      throw new Fault('badCredentials', 'the token has ended');
    const { hints } = data.request;
    return { actor: hints ? { ...actor, hints } : actor, bodyDigest: data.bodyDigest };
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
    const user = await this.accounts.require(login);
    return { user, proof: proof ?? 'plugin', scopes: scopes ?? DEFAULT_SCOPES, address, tokenId, expiresAt };
  }

  private async fromCredential(request: AuthRequest): Promise<Actor> {
    const { address } = request;
    const credential = presentedCredential(request);
    switch (credential?.kind) {
      case undefined:
        return anonymous(address);
      case 'password': {
        const { login, password } = credential;
        const actor = await this.tokenUsers.fromTokenAsPassword(login, password, address);
        if (actor) return actor;
        const user = await this.accounts.checkPassword(login, password, address, request.hints);
        if (!user) throw new Fault('badCredentials', WRONG_PASSWORD);
        this.signInLog.usedPassword(user.login, address);
        return { user, proof: 'password', scopes: SCOPES, address };
      }
      case 'bearer': {
        let actor = await this.tokenUsers.find('bearer', credential.token, address);
        for (const check of this.bearerChecks) actor ??= await check(credential.token, address);
        if (!actor) throw new Fault('badCredentials', 'the token is unknown, expired or revoked');
        return actor;
      }
      case 'cookies':
        for (const secret of credential.secrets) {
          const actor = await this.tokenUsers.find('session', secret, address);
          if (actor) return actor;
        }
        return { ...anonymous(address), proof: 'stale' };
    }
  }
}
