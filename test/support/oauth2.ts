import { createHash } from 'node:crypto';
import { formPoster } from './forms.js';

export const REDIRECT_URI = 'https://app.example/back';
const VERIFIER = 'v'.repeat(43);

/** The steps of OAuth 2.1 for a client. Each takes fields that replace the right ones. */
export function clientOf(site, { client_id, client_secret }) {
  const given = (fields) =>
    new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined));
  const client = {
    client_id,
    consentPath: (fields = {}) =>
      `/oauth2/authorize?${given({
        ...{
          response_type: 'code',
          client_id,
          redirect_uri: REDIRECT_URI,
          state: 'a state',
          resource: `${site.url}/mcp`,
        },
        ...{
          code_challenge: createHash('sha256').update(VERIFIER).digest('base64url'),
          code_challenge_method: 'S256',
        },
        ...fields,
      })}`,
    /** Gives the URL that the user is sent back to. */
    async answer(user, fields = {}, action = 'allow') {
      const path = client.consentPath(fields);
      return new URL((await (await formPoster(user, path))(path, { action })).headers.get('location'));
    },
    async post(path, fields) {
      const reply = await site.anonymous.fetch(path, {
        method: 'POST',
        body: given({ client_id, client_secret, ...fields }),
      });
      return { status: reply.status, ...(await reply.json()) };
    },
    redeem: (code, fields = {}) =>
      client.post('/oauth2/token', {
        grant_type: 'authorization_code',
        code,
        code_verifier: VERIFIER,
        redirect_uri: REDIRECT_URI,
        ...fields,
      }),
    refresh: ({ refresh_token }, fields = {}) =>
      client.post('/oauth2/token', { grant_type: 'refresh_token', refresh_token, ...fields }),
    grant: async (user, ...how) =>
      client.redeem((await client.answer(user, ...how)).searchParams.get('code')),
    callerFor: ({ access_token }) => site.with({ Authorization: `Bearer ${access_token}` }),
  };
  return client;
}

export async function registerClient(site, metadata = {}) {
  const stated = {
    client_name: 'Helper',
    redirect_uris: [REDIRECT_URI],
    token_endpoint_auth_method: 'none',
    ...metadata,
  };
  return clientOf(site, (await site.anonymous.json(stated, '/oauth2/register')).body);
}
