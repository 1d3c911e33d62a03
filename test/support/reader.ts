import assert from 'node:assert/strict';
import { launchChromium, newPage } from './chromium.js';

/** Gives a way to open the reader of `site` in Chromium. A test fails if a page throws or breaks its policy. */
export function useReader(site) {
  let browser;
  const failures = [];
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    assert.deepEqual(failures.splice(0), []);
  });

  return async function open(path, { login = 'admin', ...options } = {}) {
    const page = await newPage(browser, failures, { viewport: { width: 1360, height: 800 }, ...options });
    page.on(
      'console',
      (message) => message.text().includes('Content Security Policy') && failures.push(message.text()),
    );
    if (login)
      await page.request.post(`${site.url}/jsonrpc/core.login`, { data: [login, `${login}-secret`] });
    await page.goto(site.url + (path.startsWith('/') ? path : `/ui/${path}`));
    const named = (role) => (name) => page.getByRole(role, { name, exact: true });
    return Object.assign(page, {
      press: (name) => named('button')(name).first().click(),
      follow: (name, within = page) => within.getByRole('link', { name, exact: true }).first().click(),
      shows: (text) => page.getByText(text).first().waitFor(),
      heading: (name) => named('heading')(name).waitFor(),
      navigation: named('navigation'),
      text: named('textbox')('Text'),
      async signIn(user, password = `${user}-secret`) {
        await page.getByLabel('User name').fill(user);
        await page.getByLabel('Password').fill(password);
        await page.getByLabel('Password').press('Enter');
      },
    });
  };
}
