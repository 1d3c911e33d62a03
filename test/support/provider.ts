import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { atEnd } from './database.js';

export const CLIENT_ID = 'wiki';
export const AUDIENCE = 'https://wiki.example';

/** An OpenID provider that says whatever a test wants. test/interop/single-sign-on.check.ts has a real one. */
export async function startProvider() {
  const [codes, refreshTokens] = [new Map(), new Map()];
  let key, published;
  const provider = {
    /** By subject: what it says at a refresh. Without an entry it gives no refresh token, and refuses one. */
    users: {},
    isDown: false,
    async changeKey({ isPublished = true } = {}) {
      key = { kid: randomUUID(), ...(await generateKeyPair('ES256')) };
      if (isPublished) published = { ...(await exportJWK(key.publicKey)), kid: key.kid };
    },
    sign(claims) {
      const iat = Math.floor(Date.now() / 1000);
      return new SignJWT({ iss: provider.url, iat, exp: iat + 300, ...claims })
        .setProtectedHeader({ alg: 'ES256', kid: key.kid })
        .sign(key.privateKey);
    },
    accessToken: (claims) => provider.sign({ aud: AUDIENCE, jti: randomUUID(), ...claims }),
    logoutToken: (claims) =>
      provider.sign({
        aud: CLIENT_ID,
        events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
        ...claims,
      }),

    /** Begins a sign-in. Gives the path that the browser comes back to, and its cookie. */
    async begin(site, claims, query = '') {
      const started = await site.anonymous.fetch(`/auth/oidc/login${query}`);
      const asked = Object.fromEntries(new URL(started.headers.get('location')).searchParams);
      const code = randomUUID();
      codes.set(code, { asked, claims });
      const Cookie = started.headers
        .getSetCookie()
        .map((line) => line.split(';')[0])
        .join('; ');
      return { path: `/auth/oidc/callback?code=${code}&state=${asked.state}`, Cookie, asked };
    },

    /** A caller with the cookie of the session, if there is one, and the `reply` that gave it. */
    async signIn(site, claims, query = '') {
      const { path, Cookie } = await provider.begin(site, claims, query);
      const reply = await site.with({ Cookie }).fetch(path);
      const session = reply.headers.getSetCookie().find((line) => line.startsWith('DokuWiki='));
      return Object.assign(site.with(session ? { Cookie: session.split(';')[0] } : {}), { reply });
    },
  };

  async function tokensFor(form) {
    const { asked, claims } = codes.get(form.get('code')) ?? {};
    codes.delete(form.get('code'));
    const isRight =
      asked?.code_challenge ===
      createHash('sha256')
        .update(form.get('code_verifier') ?? '')
        .digest('base64url');
    const sub = isRight ? claims.sub : refreshTokens.get(form.get('refresh_token'));
    refreshTokens.delete(form.get('refresh_token'));
    const said = isRight ? { nonce: asked.nonce, ...claims } : provider.users[sub];
    if (!said) return { error: 'invalid_grant' };
    const refresh_token = provider.users[sub] && randomUUID();
    if (refresh_token) refreshTokens.set(refresh_token, sub);
    return {
      access_token: 'opaque',
      token_type: 'Bearer',
      refresh_token,
      id_token: await provider.sign({ aud: CLIENT_ID, sub, ...said }),
    };
  }

  const server = createServer(async (request, response) => {
    const { url } = provider;
    const answers = {
      '/.well-known/openid-configuration': () => ({
        ...{ issuer: url, authorization_endpoint: `${url}/authorize`, token_endpoint: `${url}/token` },
        ...{ jwks_uri: `${url}/keys`, id_token_signing_alg_values_supported: ['ES256'] },
      }),
      '/keys': () => ({ keys: [published] }),
      '/token': async () => tokensFor(new URLSearchParams(await text(request))),
    };
    if (provider.isDown) return void response.destroy();
    const body = await answers[request.url]();
    response
      .writeHead(body.error ? 400 : 200, { 'Content-Type': 'application/json' })
      .end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => (server.closeAllConnections(), server.close()));
  await provider.changeKey();
  provider.url = `http://127.0.0.1:${server.address().port}`;
  provider.settings = {
    issuer: provider.url,
    clientId: CLIENT_ID,
    clientSecret: 'client-secret',
    audience: AUDIENCE,
  };
  return provider;
}
