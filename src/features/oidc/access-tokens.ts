import type { JWTPayload } from 'jose';
import { DEFAULT_SCOPES, parseScopes, type Scope } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { BearerCheck } from '../../identity/auth/authenticator.js';
import type { Domain } from '../../wiki/domain.js';
import type { Identities } from './identities.js';
import type { Provider } from './provider.js';

const JWT = /^ey[\w-]+\.[\w-]+\.[\w-]*$/;

interface Terms {
  readonly login: string;
  readonly scopes: readonly Scope[];
  readonly expiresAt: number;
}

/** Lets a frontend call with an access token that the provider has issued for this wiki. */
export function accessTokenCheck(
  wiki: Domain,
  provider: Provider,
  identities: Identities,
  audience: string,
): BearerCheck {
  const verified = new AccessCache<Terms>(wiki.freshness, { max: 10_000 });
  const verify = async (token: string, address: string): Promise<Terms> => {
    const claims = await provider.verify(token, { audience, requiredClaims: ['sub', 'iat', 'exp'] });
    if (!isAccessToken(claims, provider.settings.clientId))
      throw new Fault('badCredentials', "this is not one of the provider's access tokens");
    const expiresAt = Number(claims.exp) * 1000;
    requireUnexpired(expiresAt);
    const named = parseScopes(
      [claims.scope, claims.scp]
        .flat()
        .filter((each) => typeof each === 'string')
        .join(' '),
    );
    return {
      login: await identities.presented(claims, address),
      scopes: named.length > 0 ? named : DEFAULT_SCOPES,
      expiresAt,
    };
  };

  return async (token, address) => {
    if (!JWT.test(token)) return undefined;
    const { login, scopes, expiresAt } = await verified.get(sha256(token), () => verify(token, address));
    requireUnexpired(expiresAt);
    return { user: await wiki.accounts.require(login), proof: 'provider', scopes, address, expiresAt };
  };
}

function requireUnexpired(expiresAt: number): void {
  if (expiresAt <= Date.now()) throw new Fault('badCredentials', "the provider's token has expired");
}

/** Where the audience is the client's id, ID tokens and logout tokens have it too. */
function isAccessToken({ aud, nonce, at_hash, events, typ }: JWTPayload, clientId: string): boolean {
  return events === undefined && typ !== 'ID' && !([aud].flat().includes(clientId) && (nonce ?? at_hash));
}
