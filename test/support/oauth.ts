import { createHash, createHmac } from 'node:crypto';
import OAuth from 'oauth-1.0a';

/** The Authorization header for a request, made by a library that shares no code with the server. */
export function signedHeader(credentials, { url, method = 'POST', body = undefined, ...overrides }) {
  const oauth = new OAuth({
    consumer: { key: credentials.consumerKey, secret: credentials.consumerSecret },
    signature_method: overrides.signatureMethod ?? 'HMAC-SHA1',
    hash_function: overrides.sign ?? ((base, key) => createHmac('sha1', key).update(base).digest('base64')),
    body_hash_function: (data) =>
      createHash(overrides.bodyHash ?? 'sha1')
        .update(data)
        .digest('base64'),
    realm: overrides.realm,
    version: overrides.version,
  });
  if (overrides.timestamp) oauth.getTimeStamp = () => overrides.timestamp;
  if (overrides.nonce) oauth.getNonce = () => overrides.nonce;
  if (overrides.without) {
    const sign = oauth.getSignature.bind(oauth);
    oauth.getSignature = (request, secret, fields) => {
      for (const name of overrides.without) delete fields[name];
      return sign(request, secret, fields);
    };
  }
  const token = credentials.token && { key: credentials.token, secret: credentials.tokenSecret };
  const request = { url, method, data: body ?? { ...overrides.data }, includeBodyHash: body !== undefined };
  return oauth.toHeader(oauth.authorize(request, token));
}
