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
    if (login && !options.beside)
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
      /** Presses a button that must ask first, gives the answer, and returns the question. */
      async answer(name, isAgreed) {
        const asked = page.waitForEvent('dialog').then(async (dialog) => {
          await (isAgreed ? dialog.accept() : dialog.dismiss());
          return dialog.message();
        });
        return (await Promise.all([asked, page.press(name)]))[0];
      },
      /** Holds back the next request whose URL or body has `part`. Once it is made, `held` gives the way to let it go. */
      async hold(part) {
        let onHeld;
        const held = new Promise((resolve) => (onHeld = resolve));
        await page.route('**/*', (route) => {
          const request = route.request();
          if (!onHeld || !`${request.url()} ${request.postData()}`.includes(part)) return route.fallback();
          onHeld(() => route.fallback());
          onHeld = undefined;
        });
        return { held };
      },
      async signIn(user, password = `${user}-secret`) {
        await page.getByLabel('User name').fill(user);
        await page.getByLabel('Password').fill(password);
        await page.getByLabel('Password').press('Enter');
      },
    });
  };
}
