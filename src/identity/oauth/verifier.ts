import type { AuthRequest } from '../../foundation/events/wiki-events.js';
import type { Consumer, ConsumerStore } from './consumer-store.js';
import { CLOCK_WINDOW_SECONDS, type NonceStore } from './nonce-store.js';
import { oauthProblem } from './problem.js';
import { verifySignature } from './signature.js';
import { readSignedRequest, type SignedRequest } from './signed-request.js';

/** A request token or an access token, as far as a signature needs it. */
export interface TokenKeys {
  readonly consumerKey?: string | undefined;
  readonly secret?: string | undefined;
}

export interface Verified<Token> {
  readonly consumer: Consumer;
  readonly token: Token;
  readonly parameter: (name: string) => string;
}

/** Checks OAuth 1.0a signatures (RFC 5849 §3.2). */
export class Verifier {
  constructor(
    private readonly consumers: ConsumerStore,
    private readonly nonces: NonceStore,
  ) {}

  /** For the endpoints of the flow, where a signature is not optional. */
  static read(request: AuthRequest): SignedRequest {
    const signed = readSignedRequest(request);
    if (!signed) throw oauthProblem('parameter_absent', 'this request must be signed');
    return signed;
  }

  /** `findToken` is given the empty string if `required` lacks `oauth_token` and the request has none. */
  async verify<Token extends TokenKeys>(
    signed: SignedRequest,
    required: readonly string[],
    findToken: (token: string, consumer: Consumer) => Promise<Token | undefined>,
  ): Promise<Verified<Token>> {
    const parameter = (name: string): string => signed.protocol.get(name) ?? '';
    // §3.1: PLAINTEXT may leave out both the timestamp and the nonce.
    const isTimed = parameter('oauth_signature_method') !== 'PLAINTEXT' || signed.protocol.has('oauth_nonce');
    checkProtocol(signed, isTimed ? [...required, 'oauth_timestamp', 'oauth_nonce'] : required);
    const timestamp = isTimed ? checkTimestamp(parameter('oauth_timestamp')) : 0;

    const consumer = await this.consumers.find(parameter('oauth_consumer_key'));
    if (!consumer) throw oauthProblem('consumer_key_unknown', 'no consumer has this key');
    const token = await findToken(parameter('oauth_token'), consumer);
    if (token?.consumerKey !== consumer.key)
      throw oauthProblem('token_rejected', 'the token is unknown, used or revoked');
    verifySignature(signed, {
      consumerSecret: consumer.secret,
      tokenSecret: token.secret ?? '',
      rsaPublicKey: consumer.rsaPublicKey,
    });

    // Last, so that only holders of the secrets can fill the table.
    if (
      isTimed &&
      !(await this.nonces.claim(timestamp, consumer.key, parameter('oauth_token'), parameter('oauth_nonce')))
    ) {
      throw oauthProblem('nonce_used', 'this request was sent before; sign it again with a new nonce');
    }
    return { consumer, token, parameter };
  }
}

function checkProtocol({ protocol }: SignedRequest, required: readonly string[]): void {
  const absent = ['oauth_consumer_key', 'oauth_signature_method', 'oauth_signature', ...required].filter(
    (name) => !protocol.get(name),
  );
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
