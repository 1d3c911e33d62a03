import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { OAuthFlow, WikiClient } from '../../clients/index.js';
import { launchChromium, newPage, widthOf } from '../support/chromium.js';
import { withExamplePlugin } from '../support/example-plugin.js';
import { blankPng } from '../support/pictures.js';
import { inRepository } from '../support/programs.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

describe('in Chromium', () => {
  let browser, frontend, origin, page, failures;
  before(async () => {
    browser = await launchChromium();
    frontend = createServer(async (request, reply) => {
      const html = await readFile(inRepository('clients/examples/frontend.html'), 'utf8');
      reply.setHeader('Content-Type', 'text/html').end(html.replace('http://127.0.0.1:3000', site.url));
    });
    await once(frontend.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${frontend.address().port}`;
  });
  const site = useWiki(async () => ({
    ...(await withExamplePlugin()),
    corsOrigins: [origin],
    title: 'Team wiki',
  }));
  after(() => Promise.all([browser.close(), frontend.close()]));
  afterEach(async () => {
    await page.context().close();
    assert.deepEqual(failures, []);
  });

  async function visit(url, options = {}) {
    failures = [];
    page = await newPage(browser, failures, { viewport: { width: 900, height: 700 }, ...options });
    await page.goto(url);
  }
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  async function signIn(password = ADMIN_PASSWORD) {
    await page.getByLabel('User name').fill('admin');
    await page.getByLabel('Password').fill(password);
    await press('Sign in');
  }
  /** Set WIKIWIRE_TEST_SCREENSHOTS to a folder to look at the pages. */
  const capture = (name) =>
    process.env.WIKIWIRE_TEST_SCREENSHOTS &&
    page.screenshot({ path: `${process.env.WIKIWIRE_TEST_SCREENSHOTS}/${name}.png` });

  it('a user signs in, consents and later revokes, without JavaScript', async () => {
    const name = 'Photo <img src=x onerror=alert(1)> sync';
    const callback = `${origin}/back`;
    const flow = new OAuthFlow({
      url: site.url,
      ...(await site.admin.call('oauth.addConsumer', name, { callback })),
    });
    const pending = await flow.start({ callback });
    await visit(pending.authorizeUrl, { javaScriptEnabled: false });
    await signIn('wrong');
    assert.equal(await page.getByRole('alert').textContent(), 'Wrong user name or password.');
    await capture('sign-in');
    await signIn();
    await page.getByRole('button', { name: 'Allow' }).waitFor();
    assert.equal(await page.locator('h1').textContent(), `Allow ${name} to use your account?`);
    await capture('consent');
    await press('Allow');
    await page.waitForURL(`${callback}?*`);
    const wiki = new WikiClient({
      url: site.url,
      oauth: await flow.finish(pending, new URL(page.url()).searchParams.get('oauth_verifier')),
    });
    assert.equal((await wiki.call('core.whoAmI')).login, 'admin');

    await site.admin.call('auth.createToken', 'Nightly backup', { scopes: ['read'] });
    await page.goto(`${site.url}/oauth/tokens`);
    await capture('tokens');
    await press(`Revoke ${name}`);
    await page.getByText('No application has access').waitFor();
    await assert.rejects(wiki.call('core.whoAmI'), { status: 401 });
  });

  it("an administrator registers and removes a consumer, while a plugin's script reads JSINFO", async () => {
    await visit(`${site.url}/oauth/consumers`);
    await signIn();
    await page.locator('body[data-greeting="Hello, Administrator"]').waitFor();
    await page.getByLabel('Name', { exact: true }).fill('Editor');
    await capture('consumers');
    await press('Register');
    // Unlike `allTextContents`, `textContent` waits for the next page.
    const shown = (at) => page.locator('.secret').nth(at).textContent();
    const [consumerKey, consumerSecret] = [await shown(0), await shown(1)];
    const flow = new OAuthFlow({ url: site.url, consumerKey, consumerSecret });
    const pending = await flow.start();
    await page.goto(pending.authorizeUrl);
    await press('Allow');
    assert.ok((await flow.finish(pending, await page.locator('#oauth__verifier').textContent())).token);
    await page.getByRole('link', { name: 'Consumers' }).click();
    await press('Remove Editor');
    await page.getByRole('button', { name: 'Remove Editor' }).waitFor({ state: 'detached' });
    await assert.rejects(flow.start(), /consumer_key_unknown/);
  });

  it('an uploaded SVG runs no script', async () => {
    await site.admin.upload(
      'x.svg',
      Buffer.from(
        '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"><script>alert(2)</script></svg>',
      ),
    );
    await visit(`${site.url}/media/x.svg`, { extraHTTPHeaders: site.admin.headers });
    assert.equal(
      await page.evaluate(() => `${document.documentElement.tagName} ${window.origin}`),
      'svg null',
    );
  });

  it(`the example frontend searches, shows, edits and reports a conflict from another origin`, async () => {
    const text =
      '====== Kitchen ======\nThe **kettle** is by the window.\n\n^ Day ^ Duty ^\n| Monday | [[Dishes]] |';
    await site.pages({ kitchen: text });
    await visit(origin);
    await signIn();
    await page.getByText('does not exist yet').waitFor();
    await page.getByRole('searchbox').fill('kettle');
    await press('Search');
    await page.getByRole('link', { name: 'Kitchen' }).click();
    await press('Edit');
    await page.getByLabel('Text').fill(text.replace('window', 'door'));
    await press('Save');
    await page.locator('#content').getByText('by the door').waitFor();
    await capture('frontend');

    await press('Edit');
    await page.getByLabel('Text').fill(text.replace('window', 'sink'));
    await site.pages({ kitchen: text.replace('window', 'fridge') });
    await press('Save');
    await page.getByText(/theirs: .*fridge[^]*yours: .*sink/).waitFor();
    await capture('conflict');
  });

  it('the example frontend shows a private picture on another origin', async () => {
    await site.admin.upload('photo.png', await blankPng(40, 30));
    await site.pages({ start: '{{photo.png}}' });
    await visit(`${origin}/today`);
    await signIn();
    assert.equal(await widthOf(page.locator('#content img')), 40);
  });

  it('the explorer runs a method, from local assets alone', async () => {
    await visit(`${site.url}/docs`);
    await page.getByPlaceholder('Filter').fill('core.getWikiTitle');
    await page.locator('[data-path="/jsonrpc/core.getWikiTitle"]').click();
    await press('Try it out');
    await press('Execute');
    await page.locator('.live-responses-table').getByText('Team wiki').waitFor();
    await capture('explorer');
  });
});
