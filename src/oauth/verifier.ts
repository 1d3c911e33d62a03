import type { AuthData, BodyDigest } from '../events/catalogue.js';
import type { CredentialStore } from './credential-store.js';
import { CLOCK_WINDOW_SECONDS, type NonceStore } from './nonce-store.js';
import { oauthProblem } from './problem.js';
import { verifySignature } from './signature.js';
import { readSignedRequest, type SignedRequest } from './signed-request.js';

const REQUIRED = [
  'oauth_consumer_key',
  'oauth_token',
  'oauth_signature_method',
  'oauth_signature',
  'oauth_timestamp',
  'oauth_nonce',
];

/** Checks OAuth 1.0a signatures (RFC 5849 §3.2). */
export class Verifier {
  constructor(
    private readonly credentials: CredentialStore,
    private readonly nonces: NonceStore,
  ) {}

  /** The ACTION_ON_AUTH handler: names the user of a well-signed request, and refuses a badly signed one. */
  async onAuth(data: AuthData): Promise<void> {
    const signed = readSignedRequest(data.request);
    if (!signed) return;
    const parameter = (name: string): string => signed.protocol.get(name) ?? '';
    checkProtocol(signed);
    const timestamp = checkTimestamp(parameter('oauth_timestamp'));

    const [consumerKey, token] = [parameter('oauth_consumer_key'), parameter('oauth_token')];
    const consumerSecret = await this.credentials.consumerSecret(consumerKey);
    if (!consumerSecret) throw oauthProblem('consumer_key_unknown', 'no consumer has this key');
    const grant = await this.credentials.grant(token);
    if (grant?.consumerKey !== consumerKey) throw oauthProblem('token_rejected', 'the token is unknown');
    verifySignature(signed, { consumerSecret, tokenSecret: grant.secret });

    // Last, so that only holders of the secrets can fill the table.
    if (!(await this.nonces.claim(timestamp, consumerKey, token, parameter('oauth_nonce')))) {
      throw oauthProblem('nonce_used', 'this request was sent before; sign it again with a new nonce');
    }
    Object.assign(data, { user: grant.login, scopes: grant.scopes, proof: 'oauth' });
    data.bodyDigest = bodyDigest(signed);
  }
}

function checkProtocol({ protocol }: SignedRequest): void {
  const absent = REQUIRED.filter((name) => !protocol.get(name));
  if (absent.length > 0) {
    throw oauthProblem('parameter_absent', `${absent.join(', ')} must be given`, {
      oauth_parameters_absent: absent.join('&'),
    });
  }
  if (!/^1\.0a?$/i.test(protocol.get('oauth_version') ?? '1.0')) {
    throw oauthProblem('version_rejected', 'oauth_version must be 1.0');
  }
}

function checkTimestamp(text: string): number {
  const now = Math.floor(Date.now() / 1000);
  if (/^\d+$/.test(text) && Math.abs(Number(text) - now) <= CLOCK_WINDOW_SECONDS) return Number(text);
  throw oauthProblem(
    'timestamp_refused',
    `oauth_timestamp must be within ${CLOCK_WINDOW_SECONDS} s of ${now}`,
    {
      oauth_acceptable_timestamps: `${now - CLOCK_WINDOW_SECONDS}-${now + CLOCK_WINDOW_SECONDS}`,
    },
  );
}

function bodyDigest({ protocol }: SignedRequest): BodyDigest | undefined {
  const base64 = protocol.get('oauth_body_hash');
  if (base64 === undefined) return undefined;
  const mismatch = (): Error => oauthProblem('signature_invalid', 'the body does not match oauth_body_hash');
  return { algorithm: 'sha1', base64, mismatch };
}
