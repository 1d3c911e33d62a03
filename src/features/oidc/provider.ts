import {
  createRemoteJWKSet,
  errors,
  jwtVerify,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
} from 'jose';
import { setTimeout as sleep } from 'node:timers/promises';
import * as client from 'openid-client';
import { Fault, messageOf, quote } from '../../foundation/base/fault.js';
import { claimAt, type Claims } from './claims.js';
import type { OidcSettings } from './settings.js';

const TIMEOUT_SECONDS = 10;
const DISCOVERY_MS = 3_600_000;
/** An unknown key has the provider's keys fetched again, but not more often than this. */
const KEYS_PAUSE_MS = 1000;
const CLOCK_TOLERANCE_SECONDS = 30;

/** What ties the provider's answer to the browser that asked. */
export interface Attempt {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

/** The provider's word on a user. */
export interface Vouched {
  readonly claims: Claims;
  readonly refreshToken: string | undefined;
}

interface Discovered {
  readonly config: client.Configuration;
  readonly keys: JWTVerifyGetKey;
}

/** Talks to the OpenID provider. It is first asked when needed, so that the wiki starts while it is down. */
export class Provider {
  private discovered: { value: Promise<Discovered>; until: number } | undefined;

  constructor(readonly settings: OidcSettings) {}

  async authorizationUrl(redirectUri: string, { state, nonce, verifier }: Attempt): Promise<string> {
    const { config } = await this.discover();
    const { scopes, groupsClaim } = this.settings;
    const offered = config.serverMetadata().scopes_supported ?? [];
    const asked = scopes ?? ['profile', 'email', ...offered.filter((scope) => scope === groupsClaim)];
    return client.buildAuthorizationUrl(config, {
      ...{ redirect_uri: redirectUri, scope: [...new Set(['openid', ...asked])].join(' '), state, nonce },
      ...{ code_challenge: await client.calculatePKCECodeChallenge(verifier), code_challenge_method: 'S256' },
    }).href;
  }

  async redeem(callback: URL, { state, nonce, verifier }: Attempt): Promise<Vouched> {
    const { config } = await this.discover();
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
    return asking(async () => this.vouchedBy(await client.authorizationCodeGrant(config, callback, checks)));
  }

  async refresh(refreshToken: string): Promise<Vouched> {
    const { config } = await this.discover();
    return asking(async () => this.vouchedBy(await client.refreshTokenGrant(config, refreshToken)));
  }

  /** Checks a JWT's signature, issuer and times. */
  async verify(jwt: string, options: JWTVerifyOptions): Promise<JWTPayload> {
    const { config, keys } = await this.discover();
    const all = {
      issuer: config.serverMetadata().issuer,
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
      ...options,
    };
    return asking(async () => (await jwtVerify(jwt, keys, all)).payload);
  }

  /** Some providers put a user's details in the ID token, and others give them only at their userinfo endpoint. */
  private async vouchedBy(tokens: client.TokenEndpointResponse): Promise<Vouched> {
    const { config } = await this.discover();
    const { clientId, groupsClaim } = this.settings;
    const signed = tokens.id_token ? await this.verify(tokens.id_token, { audience: clientId }) : undefined;
    const isComplete =
      signed && ['name', 'email', groupsClaim].every((name) => claimAt(signed, name) !== undefined);
    const more =
      !isComplete && config.serverMetadata().userinfo_endpoint
        ? // eslint-disable-next-line @typescript-eslint/no-deprecated -- After a refresh, the caller compares the subject.
          await client.fetchUserInfo(config, tokens.access_token, signed?.sub ?? client.skipSubjectCheck)
        : undefined;
    // An address and the word that it is verified must come from the same place.
    const verified =
      signed?.email === undefined || signed.email === more?.email
        ? {}
        : { email_verified: signed.email_verified };
    const claims = { iss: config.serverMetadata().issuer, ...more, ...signed, ...verified };
    return { claims, refreshToken: tokens.refresh_token };
  }

  private discover(): Promise<Discovered> {
    if (this.discovered && performance.now() < this.discovered.until) return this.discovered.value;
    const value = discover(this.settings).catch((cause: unknown) => {
      this.discovered = { value, until: performance.now() + KEYS_PAUSE_MS };
      throw outage(cause);
    });
    this.discovered = { value, until: performance.now() + DISCOVERY_MS };
    return value;
  }
}

async function discover({ issuer, clientId, clientSecret, clientAuth }: OidcSettings): Promise<Discovered> {
  const authenticate: client.ClientAuth = (server, ...rest) => {
    const usesPost = clientAuth
      ? clientAuth === 'post'
      : server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    const withSecret = usesPost ? client.ClientSecretPost : client.ClientSecretBasic;
    (clientSecret ? withSecret(clientSecret) : client.None())(server, ...rest);
  };
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- The settings allow http only on this machine.
  const execute = issuer.startsWith('http:') ? [client.allowInsecureRequests] : [];
  const config = await client.discovery(new URL(issuer), clientId, undefined, authenticate, {
    execute,
    timeout: TIMEOUT_SECONDS,
  });
  const remote = createRemoteJWKSet(new URL(config.serverMetadata().jwks_uri ?? ''), {
    cooldownDuration: KEYS_PAUSE_MS,
  });
  const keys: JWTVerifyGetKey = async (header, token) => {
    const wasPausing = remote.coolingDown;
    return remote(header, token).catch(async (error: unknown) => {
      if (!(error instanceof errors.JWKSNoMatchingKey && wasPausing)) throw error;
      // The provider may have changed its keys this very second.
      await sleep(KEYS_PAUSE_MS);
      return remote(header, token);
    });
  };
  return { config, keys };
}

/** Tells a refusal from an outage. */
async function asking<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof Fault) throw cause;
    const reason = refusalIn(cause);
    throw reason ? new Fault('badCredentials', reason) : outage(cause);
  }
}

function refusalIn(error: unknown): string | undefined {
  if (error instanceof client.AuthorizationResponseError || error instanceof client.ResponseBodyError)
    return `the provider refused the sign-in with ${quote(error.error)}`;
  if (error instanceof errors.JOSEError)
    return ['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID'].includes(error.code)
      ? undefined
      : `the provider's token is not valid: ${error.message}`;
  const isInvalid =
    error instanceof client.ClientError &&
    /INVALID_RESPONSE|_COMPARISON_|_CHECK_|PARSE/.test(error.code ?? '');
  return isInvalid ? `the provider's answer is not valid: ${reasonOf(error)}` : undefined;
}

function outage(cause: unknown): Fault {
  return new Fault('unavailable', 'the identity provider does not answer as it should; try again shortly', {
    cause: new Error(reasonOf(cause)),
  });
}

/** For the log. The libraries' own errors carry the whole answer, with its tokens. */
function reasonOf(error: unknown): string {
  return error instanceof Error && error.cause instanceof Error
    ? `${error.message}: ${reasonOf(error.cause)}`
    : messageOf(error);
}
