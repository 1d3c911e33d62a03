import { anonymous, DEFAULT_SCOPES, SCOPES, type Actor } from '../base/actor.js';
import { Fault } from '../base/fault.js';
import type { AuthData, AuthRequest, BodyDigest } from '../events/catalogue.js';
import type { EventBus } from '../events/event-bus.js';
import type { Accounts } from './accounts.js';
import { presentedCredential } from './presented-credential.js';

export interface Authentication {
  readonly actor: Actor;
  readonly bodyDigest?: BodyDigest | undefined;
}

/** Decides who is calling. A credential that fails is a fault, never a fall back to anonymous. */
export class Authenticator {
  constructor(
    private readonly events: EventBus,
    private readonly accounts: Accounts,
  ) {}

  async authenticate(request: AuthRequest): Promise<Authentication> {
    const data: AuthData = { request };
    const actor = await this.events.createAndTrigger('ACTION_ON_AUTH', data, () =>
      data.user ? undefined : this.fromCredential(request),
    );
    return { actor: actor ?? (await this.namedByHandler(data)), bodyDigest: data.bodyDigest };
  }

  private async namedByHandler({ request, user: login, scopes, proof, expiresAt }: AuthData): Promise<Actor> {
    const { address } = request;
    if (!login) return anonymous(address);
    const user = await this.accounts.find(login);
    if (!user) throw new Fault('badCredentials', 'the user behind this credential does not exist');
    return { user, proof: proof ?? 'plugin', scopes: scopes ?? DEFAULT_SCOPES, address, expiresAt };
  }

  private async fromCredential(request: AuthRequest): Promise<Actor> {
    const { address } = request;
    const credential = presentedCredential(request);
    if (!credential) return anonymous(address);
    const user = await this.accounts.checkPassword(credential.login, credential.password);
    if (!user) throw new Fault('badCredentials', 'wrong user name or password');
    return { user, proof: 'password', scopes: SCOPES, address };
  }
}
