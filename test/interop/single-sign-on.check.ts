import { exportJWK, generateKeyPair } from 'jose';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { launchChromium, newPage } from '../support/chromium.js';
import { atEnd } from '../support/database.js';
import { REDIRECT_URI, registerClient } from '../support/oauth2.js';
import { freePort } from '../support/programs.js';
import { eventually } from '../support/waiting.js';
import { startWiki } from '../support/wiki.js';

const AUDIENCE = 'https://wiki.example';

/** The certified provider `oidc-provider`. Every visitor is taken to have signed in as `u1`, and agreed. */
async function startRealProvider(wikiUrl, port, users) {
  const issuer = `http://127.0.0.1:${port}`;
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const provider = new Provider(issuer, {
    clients: [
      {
        ...{
          client_id: 'wiki',
          client_secret: 'client-secret',
          grant_types: ['authorization_code', 'refresh_token'],
        },
        ...{
          redirect_uris: [`${wikiUrl}/auth/oidc/callback`],
          backchannel_logout_uri: `${wikiUrl}/auth/oidc/backchannel-logout`,
        },
        backchannel_logout_session_required: true,
      },
    ],
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: ['for the test'] },
    claims: {
      profile: ['name', 'preferred_username'],
      email: ['email', 'email_verified'],
      groups: ['groups'],
    },
    findAccount: (_ctx, sub) => users[sub] && { accountId: sub, claims: () => ({ sub, ...users[sub] }) },
    issueRefreshToken: () => true,
    pkce: { required: () => true },
    // By default it refuses to call loopback, where the wiki is.
    fetch: (url, options) => fetch(url, { ...options, dispatcher: undefined }),
    features: {
      devInteractions: { enabled: false },
      backchannelLogout: { enabled: true },
      rpInitiatedLogout: {
        logoutSource: (ctx, form) =>
          (ctx.body = `<!doctype html>${form}<button form="op.logoutForm" name="logout" value="yes">Sign out</button>`),
        postLogoutSuccessSource: (ctx) => (ctx.body = '<!doctype html><h1>Signed out</h1>'),
      },
    },
  });
  const answer = provider.callback();
  const server = createServer(async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return answer(request, response);
    const grant = new provider.Grant({ accountId: 'u1', clientId: 'wiki' });
    grant.addOIDCScope('openid profile email groups');
    await provider.interactionFinished(request, response, {
      login: { accountId: 'u1' },
      consent: { grantId: await grant.save() },
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const stop = () => (server.closeAllConnections(), new Promise((resolve) => server.close(resolve)));
  atEnd(stop);
  async function accessToken(audience) {
    const resourceServer = new provider.ResourceServer(audience, {
      audience,
      scope: 'read',
      accessTokenFormat: 'jwt',
    });
    return new provider.AccessToken({
      accountId: 'u1',
      client: await provider.Client.find('wiki'),
      scope: 'read',
      resourceServer,
    }).save();
  }
  return { issuer, stop, accessToken };
}

describe('single sign-on with a real provider, in a browser', function () {
  this.timeout(90_000);
  let browser, site, provider, page, users, failures, providerPort;
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());
  beforeEach(async () => {
    users = { u1: { name: 'Kim Lee', preferred_username: 'kim', email: 'kim@example.org', groups: ['hr'] } };
    [failures, providerPort] = [[], await freePort()];
    site = await startWiki({
      oidc: {
        issuer: `http://127.0.0.1:${providerPort}`,
        clientId: 'wiki',
        clientSecret: 'client-secret',
        audience: AUDIENCE,
        lapseSeconds: 8,
      },
    });
    provider = await startRealProvider(site.url, providerPort, users);
    await site.rules('plan @ALL 0', 'plan @hr 1');
    await site.pages({ plan: 'For HR alone' });
    page = await newPage(browser, failures);
  });
  afterEach(() => page.context().close());

  const whoAmI = async () =>
    (await (await page.request.post(`${site.url}/jsonrpc/core.whoAmI`, { data: [] })).json()).result;
  async function signIn() {
    await page.goto(`${site.url}/ui/?id=plan`);
    await page.getByRole('link', { name: 'Use single sign-on' }).click();
    await page.getByText('For HR alone').waitFor();
  }

  it('leads from the reader back to the page, and ends with a logout at the provider', async () => {
    await signIn();
    assert.deepEqual((await whoAmI()).name, 'Kim Lee');
    assert.deepEqual(failures, []);
    await page.goto(`${provider.issuer}/session/end`);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByText('Signed out').waitFor();
    assert.equal(await whoAmI(), undefined);
  });

  it('follows the provider in the background, and lets a user lapse whom it has removed', async () => {
    await signIn();
    users.u1.groups = ['ops'];
    await eventually(async () => (await whoAmI()).groups.join() === 'user,ops');
    delete users.u1;
    await eventually(async () => (await whoAmI()) === undefined);
  });

  it('takes its access tokens for the wiki, also after it has changed its keys', async () => {
    const who = async (audience) =>
      site.with({ Authorization: `Bearer ${await provider.accessToken(audience)}` }).who();
    await signIn();
    assert.deepEqual([await who(AUDIENCE), await who('https://other.example')], ['kim', 401]);
    await provider.stop();
    provider = await startRealProvider(site.url, providerPort, users);
    assert.equal(await who(AUDIENCE), 'kim');
  });

  it("lets a user sign in on the way to an assistant's consent page", async () => {
    const client = await registerClient(site);
    await page.goto(site.url + client.consentPath());
    await page.getByRole('link', { name: 'Use single sign-on' }).click();
    const sentBack = page.waitForRequest((request) => request.url().startsWith(REDIRECT_URI));
    await page.getByRole('button', { name: 'Allow reading only' }).click({ noWaitAfter: true });
    const tokens = await client.redeem(new URL((await sentBack).url()).searchParams.get('code'));
    assert.equal(await client.callerFor(tokens).call('wiki.getPage', 'plan'), 'For HR alone');
  });
});
