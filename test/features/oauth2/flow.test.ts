import { Client, StreamableHTTPClientTransport, UnauthorizedError } from '@modelcontextprotocol/client';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import * as openid from 'openid-client';
import { basic } from '../../support/caller.js';
import { atEnd } from '../../support/database.js';
import { formPoster } from '../../support/forms.js';
import { Assistant, CLIENT_INFO, toolCall } from '../../support/mcp.js';
import { clientOf, REDIRECT_URI, registerClient } from '../../support/oauth2.js';
import { storedRows } from '../../support/sweep.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('OAuth 2.1', () => {
  const site = useWiki();
  let kim, client;
  beforeEach(async () => ([kim, client] = [await site.user('kim'), await registerClient(site)]));

  async function allow(url) {
    const path = url.pathname + url.search;
    return new URL((await (await formPoster(kim, path))(path, { action: 'allow' })).headers.get('location'));
  }

  it("takes the MCP SDK's client from a 401 to a tool call, and through a refresh", async () => {
    const kept = {};
    const keeping = (name) => [() => kept[name], (value) => void (kept[name] = value)];
    const authProvider = {
      redirectUrl: 'http://127.0.0.1:1/back',
      clientMetadata: { client_name: 'Assistant', redirect_uris: ['http://127.0.0.1:1/back'] },
    };
    [authProvider.tokens, authProvider.saveTokens] = keeping('tokens');
    [authProvider.clientInformation, authProvider.saveClientInformation] = keeping('client');
    [authProvider.codeVerifier, authProvider.saveCodeVerifier] = keeping('verifier');
    [authProvider.discoveryState, authProvider.saveDiscoveryState] = keeping('discovery');
    [, authProvider.redirectToAuthorization] = keeping('url');
    const newTransport = () =>
      new StreamableHTTPClientTransport(new URL(`${site.url}/mcp`), { authProvider });

    const first = newTransport();
    await assert.rejects(new Client(CLIENT_INFO).connect(first), UnauthorizedError);
    assert.equal(kept.url.searchParams.get('resource'), `${site.url}/mcp`);
    await first.finishAuth((await allow(kept.url)).searchParams);
    const assistant = await Assistant.connect(new Client(CLIENT_INFO), newTransport());
    await assistant.use('create_page', { id: 'notes', text: 'By OAuth' });
    assert.equal((await kim.call('core.getPageInfo', 'notes', 0, true)).author, 'kim');

    const { refresh_token } = kept.tokens;
    await site.wiki.database.write(
      async ({ knex, state }) => (
        state.accessEpoch++,
        knex('tokens').where({ kind: 'bearer' }).update({ expires_at: 1 })
      ),
    );
    assert.equal((await assistant.use('read_page', { id: 'notes' })).text, 'By OAuth');
    assert.notEqual(kept.tokens.refresh_token, refresh_token);
  });

  it('works for a strict client of another maker, whose tokens call RPC', async () => {
    const options = { algorithm: 'oauth2', execute: [openid.allowInsecureRequests] };
    const config = await openid.dynamicClientRegistration(
      new URL(site.url),
      { redirect_uris: [REDIRECT_URI], token_endpoint_auth_method: 'client_secret_post' },
      undefined,
      options,
    );
    const pkceCodeVerifier = openid.randomPKCECodeVerifier();
    const challenge = {
      code_challenge: await openid.calculatePKCECodeChallenge(pkceCodeVerifier),
      code_challenge_method: 'S256',
    };
    const back = await allow(
      openid.buildAuthorizationUrl(config, { ...challenge, scope: 'read offline_access', state: 's' }),
    );
    const tokens = await openid.refreshTokenGrant(
      config,
      (await openid.authorizationCodeGrant(config, back, { pkceCodeVerifier, expectedState: 's' }))
        .refresh_token,
    );
    const caller = client.callerFor(tokens);
    assert.deepEqual([tokens.scope, (await caller.xml('core.whoAmI')).login], ['read', 'kim']);
    await assert.rejects(caller.call('wiki.putPage', 'a', 'x'), /"write" scope/);
    await openid.tokenRevocation(config, tokens.refresh_token);
    assert.equal(await caller.who(), 401);
  });

  it('challenges at /mcp where a stranger can read nothing, on request, and for a bad token', async () => {
    const challenge = async (path, caller = site.anonymous) =>
      (await caller.json(toolCall('list_pages', {}), path)).headers['www-authenticate'];
    const expected = `resource_metadata="${site.url}/.well-known/oauth-protected-resource/mcp", scope="read write media"`;
    assert.equal(await challenge('/mcp'), `Bearer ${expected}`);
    await site.rules('public:* @ALL 1');
    assert.deepEqual(
      [await challenge('/mcp'), await challenge('/mcp?login')],
      [undefined, `Bearer ${expected}`],
    );
    assert.equal(
      await challenge('/mcp', client.callerFor({ access_token: 'bad' })),
      `Bearer error="invalid_token", ${expected}`,
    );
  });

  it('lists a grant once, beside those of OAuth 1.0a, and revoking it ends all its tokens', async () => {
    const [first, second] = [await client.grant(kim), await client.grant(kim, {}, 'allow-reading')];
    assert.deepEqual([first.scope, second.scope], ['read write media', 'read']);
    const listed = await kim.call('auth.listTokens');
    assert.deepEqual(
      listed.map(({ name, kind }) => [name, kind]),
      [['Helper', 'oauth']],
    );
    assert.match(await (await kim.fetch('/oauth/tokens')).text(), /Applications<\/h2>\s*<section[^]*Helper/);
    assert.ok(
      ![first.access_token, ...first.refresh_token.split('.')].some(
        await storedRows(site).then((rows) => (secret) => JSON.stringify(rows).includes(secret)),
      ),
    );
    await kim.call('auth.revokeToken', listed[0].id);
    assert.deepEqual(
      [await client.callerFor(first).who(), (await client.refresh(second)).error],
      [401, 'invalid_grant'],
    );
  });

  it('gives tokens for a code only with its verifier, client, redirect and resource, and only once', async () => {
    const back = await client.answer(kim);
    assert.deepEqual([back.searchParams.get('state'), back.searchParams.get('iss')], ['a state', site.url]);
    const code = back.searchParams.get('code');
    const { client_id } = await registerClient(site);
    for (const fields of [
      { code_verifier: 'w'.repeat(43) },
      { code_verifier: undefined },
      { client_id },
      { redirect_uri: `${REDIRECT_URI}2` },
    ])
      assert.equal((await client.redeem(code, fields)).error, 'invalid_grant');
    assert.equal(
      (await client.redeem(code, { resource: 'https://other.example/mcp' })).error,
      'invalid_target',
    );
    assert.equal(await client.callerFor({ access_token: code }).who(), 401);
    const caller = client.callerFor(await client.redeem(code));
    assert.equal(await caller.who(), 'kim');
    assert.deepEqual([(await client.redeem(code)).error, await caller.who()], ['invalid_grant', 401]);
  });

  it('rotates refresh tokens, never widens them, and ends the grant when an old one comes back', async () => {
    const first = await client.grant(kim, { scope: 'read write' });
    assert.equal(await client.callerFor({ access_token: first.refresh_token.split('.')[0] }).who(), 401);
    const second = await client.refresh(first, { scope: 'read admin' });
    const third = await client.refresh(second);
    assert.deepEqual(
      [second.scope, third.scope, await client.callerFor(third).who()],
      ['read', 'read write', 'kim'],
    );
    assert.equal((await client.refresh(first)).error, 'invalid_grant');
    assert.deepEqual(
      [await client.callerFor(third).who(), (await client.refresh(third)).error],
      [401, 'invalid_grant'],
    );
  });

  it('sends nobody anywhere for a bad request, and needs the user in person', async () => {
    for (const [fields, error] of [
      [{ redirect_uri: 'https://evil.example/back' }],
      [{ redirect_uri: `${REDIRECT_URI}/../x` }],
      [{ client_id: 'c.unknown' }],
      [{ code_challenge: undefined }, 'invalid_request'],
      [{ code_challenge_method: 'plain' }, 'invalid_request'],
      [{ response_type: 'token' }, 'unsupported_response_type'],
      [{ resource: 'https://other.example' }, 'invalid_target'],
      [{ scope: 'admin' }, 'invalid_scope'],
    ]) {
      const reply = await kim.fetch(client.consentPath(fields));
      assert.deepEqual(
        [reply.status, /href="https:.*?error=(\w+)/.exec(await reply.text())?.[1]],
        [400, error],
      );
    }
    assert.match(await (await (await site.bearer(kim)).fetch(client.consentPath())).text(), /<h1>Sign in/);
    assert.equal(
      (
        await kim.fetch(client.consentPath(), {
          method: 'POST',
          body: new URLSearchParams({ action: 'allow' }),
        })
      ).status,
      403,
    );
    assert.equal((await client.answer(kim, {}, 'deny')).searchParams.get('error'), 'access_denied');
  });

  it('stores nothing for a registration, refuses unsafe ones, and shows a name as text', async () => {
    const before = await storedRows(site);
    const register = async (metadata) => (await site.anonymous.json(metadata, '/oauth2/register')).body;
    for (const uri of ['javascript:alert(1)', 'http://app.example/back', 'https://app.example/#x', 'back'])
      assert.equal((await register({ redirect_uris: [uri] })).error, 'invalid_redirect_uri');
    assert.equal((await register('nonsense')).error, 'invalid_client_metadata');
    const native = await registerClient(site, {
      client_name: '<b>Bold',
      redirect_uris: ['http://127.0.0.1/back', 'app:/back'],
    });
    assert.deepEqual(await storedRows(site), before);
    assert.match(
      await (await kim.fetch(native.consentPath({ redirect_uri: 'app:/back' }))).text(),
      /&lt;b&gt;Bold[^]*a program on this device/,
    );
    assert.equal((await native.answer(kim, { redirect_uri: 'http://127.0.0.1:5555/back' })).port, '5555');
  });

  it("asks for the secret of a client that has one, such as an administrator's consumer", async () => {
    const { consumerKey, consumerSecret } = await site.admin.call('oauth.addConsumer', 'Ours', {
      callback: REDIRECT_URI,
      scopes: ['read', 'admin'],
    });
    const known = clientOf(site, { client_id: consumerKey, client_secret: consumerSecret });
    for (const each of [
      known,
      await registerClient(site, { token_endpoint_auth_method: 'client_secret_basic' }),
    ]) {
      const code = (await each.answer(kim)).searchParams.get('code');
      for (const client_secret of [undefined, 'wrong'])
        assert.equal((await each.redeem(code, { client_secret })).status, 401);
      assert.equal((await each.redeem(code)).status, 200);
    }
    const granted = await known.grant(site.admin, { scope: 'admin' });
    assert.equal(await known.callerFor(granted).call('auth.countUsers'), 2);
    const body = new URLSearchParams({ grant_type: 'refresh_token', refresh_token: granted.refresh_token });
    assert.equal(
      (await site.with(basic(consumerKey, consumerSecret)).fetch('/oauth2/token', { method: 'POST', body }))
        .status,
      200,
    );
    await site.admin.call('oauth.removeConsumer', consumerKey);
    assert.equal(await known.callerFor(granted).who(), 401);
  });

  it("fetches a client's description only from where it may, and follows no redirect", async () => {
    const asked = [];
    const server = createServer(({ url }, response) => {
      asked.push(url);
      if (url === '/moved') return void response.writeHead(302, { Location: '/app' }).end();
      response.end(
        JSON.stringify({
          client_id: `${origin}/app`,
          client_name: 'Described',
          redirect_uris: [REDIRECT_URI],
        }).padEnd(url === '/large' ? 20_000 : 0),
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    atEnd(() => server.close());
    const origin = `http://127.0.0.1:${server.address().port}`;
    const pageFor = async (wiki, client_id) =>
      (await wiki.admin.fetch(clientOf(wiki, { client_id }).consentPath())).text();
    for (const id of [`${origin}/app`, `${origin.replace('http', 'https')}/app`])
      assert.match(await pageFor(site, id), /not at a public https address/);
    assert.deepEqual(asked, []);

    const wiki = await startWiki({ oauthClientOrigins: [origin] });
    for (const [path, problem] of Object.entries({
      moved: /status 302/,
      large: /more than 16384 bytes/,
      other: /not valid: client_id/,
    }))
      assert.match(await pageFor(wiki, `${origin}/${path}`), problem);
    const described = clientOf(wiki, { client_id: `${origin}/app` });
    assert.equal(await described.callerFor(await described.grant(wiki.admin)).who(), 'admin');
  });
});
