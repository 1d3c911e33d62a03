import { createHmac } from 'node:crypto';
import { quote } from '../base/fault.js';
import { secretsMatch } from '../base/secrets.js';
import { oauthProblem } from './problem.js';
import { percentEncode, type SignedRequest } from './signed-request.js';

export interface SigningKeys {
  readonly consumerSecret: string;
  readonly tokenSecret: string;
}

export function verifySignature({ protocol, baseString }: SignedRequest, keys: SigningKeys): void {
  const method = protocol.get('oauth_signature_method') ?? '';
  if (method !== 'HMAC-SHA1') {
    throw oauthProblem('signature_method_rejected', `${quote(method)} is not supported; use HMAC-SHA1`);
  }
  const key = `${percentEncode(keys.consumerSecret)}&${percentEncode(keys.tokenSecret)}`;
  const expected = createHmac('sha1', key).update(baseString).digest('base64');
  if (!secretsMatch(expected, protocol.get('oauth_signature') ?? '')) {
    throw oauthProblem('signature_invalid', 'the signature does not match; check the secrets and the URL');
  }
}
