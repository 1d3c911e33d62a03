import { createHmac, verify } from 'node:crypto';
import { quote } from '../../foundation/base/fault.js';
import { secretsMatch } from '../../foundation/base/secrets.js';
import { oauthProblem } from './problem.js';
import { percentEncode, type SignedRequest } from './signed-request.js';

export interface SigningKeys {
  readonly consumerSecret: string;
  readonly tokenSecret: string;
  /** In PEM; empty if the consumer has none. */
  readonly rsaPublicKey: string;
}

type Check = (signature: string, request: SignedRequest, keys: SigningKeys) => boolean;

const sharedKey = (keys: SigningKeys): string =>
  `${percentEncode(keys.consumerSecret)}&${percentEncode(keys.tokenSecret)}`;

const hmac =
  (digest: string): Check =>
  (signature, { baseString }, keys) =>
    secretsMatch(signature, createHmac(digest, sharedKey(keys)).update(baseString).digest('base64'));

const rsa =
  (digest: string): Check =>
  (signature, { baseString }, { rsaPublicKey }) => {
    if (!rsaPublicKey) throw oauthProblem('signature_method_rejected', 'this consumer has no RSA key');
    return verify(digest, Buffer.from(baseString), rsaPublicKey, Buffer.from(signature, 'base64'));
  };

const plaintext: Check = (signature, { isHttps }, keys) => {
  if (!isHttps) throw oauthProblem('signature_method_rejected', 'PLAINTEXT needs HTTPS');
  return secretsMatch(signature, sharedKey(keys));
};

/** RFC 5849 §3.4, and the same with SHA-256. */
export const SIGNATURE_METHODS: ReadonlyMap<string, Check> = new Map([
  ['HMAC-SHA1', hmac('sha1')],
  ['HMAC-SHA256', hmac('sha256')],
  ['RSA-SHA1', rsa('sha1')],
  ['RSA-SHA256', rsa('sha256')],
  ['PLAINTEXT', plaintext],
]);

export function verifySignature(request: SignedRequest, keys: SigningKeys): void {
  const method = request.protocol.get('oauth_signature_method') ?? '';
  const check = SIGNATURE_METHODS.get(method);
  if (!check)
    throw oauthProblem('signature_method_rejected', `${quote(method)} is not supported; use HMAC-SHA256`);
  if (!check(request.protocol.get('oauth_signature') ?? '', request, keys)) {
    throw oauthProblem('signature_invalid', 'the signature does not match; check the secrets and the URL');
  }
}
