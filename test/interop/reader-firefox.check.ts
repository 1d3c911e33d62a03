import assert from 'node:assert/strict';
import { launch } from 'puppeteer-core';
import { blankPng } from '../support/pictures.js';
import { useWiki } from '../support/wiki.js';

const FILLER = 'Nothing to see.\n\n'.repeat(60);
// Everything but loopback goes to a proxy that is not there, so Firefox reaches no other host.
const OFFLINE = {
  'network.proxy.type': 1,
  'network.proxy.socks': '127.0.0.1',
  'network.proxy.socks_port': 1,
  'network.proxy.socks5_remote_dns': true,
};

// Playwright drives only its own build of Firefox.
describe("the reader in Debian's Firefox", () => {
  const site = useWiki();
  let browser;
  before(
    async () =>
      (browser = await launch({
        browser: 'firefox',
        executablePath: '/usr/bin/firefox-esr',
        extraPrefsFirefox: OFFLINE,
      })),
  );
  after(() => browser.close());

  for (const width of [1360, 380])
    it(`signs in, searches, reads, writes, and manages files and users, at ${width} pixels`, async () => {
      await site.pages({
        'a:long': `====== Long ======\n${FILLER}Rinse with vinegar. [[other]]\n\n${FILLER}`,
        'a:other': 'Other words',
      });
      await site.admin.upload('a:spout.png', await blankPng(40, 30));
      const page = await (await browser.createBrowserContext()).newPage();
      const failures = [];
      page.on('pageerror', (error) => failures.push(error.message));
      await page.setViewport({ width, height: 740 });
      const { keyboard } = page;
      const shows = (text) =>
        page.waitForFunction(
          (wanted) => document.querySelector('main')?.textContent.includes(wanted),
          {},
          text,
        );
      const click = (text) => page.locator(`main ::-p-text(${text})`).click();

      await page.goto(`${site.url}/a/other`);
      await page.locator('[name=user]').click();
      await keyboard.type('admin');
      await page.type('[name=password]', 'admin-secret');
      await keyboard.press('Enter');
      await shows('Other words');
      await keyboard.type('/vinegar');
      await page.locator('[role=option]').click();
      await page.waitForSelector('#Passage');
      const place = await page.evaluate(() => scrollY);
      assert.ok(place > 1000);
      await page.click('article a.wikilink1');
      await shows('Other words');
      await page.evaluate(() => history.back());
      await page.waitForFunction((wanted) => scrollY === wanted, {}, place);
      await page.reload();
      await page.waitForFunction((wanted) => scrollY === wanted, {}, place);

      await page.goto(`${site.url}/ui/?id=a:new&do=edit`);
      await page.locator('[aria-label=Bold]').click();
      await keyboard.type('bold');
      await keyboard.press('End');
      await keyboard.type(' {{spo');
      await page.locator('[role=option]').click();
      await click('Save');
      await shows('Saved.');
      assert.equal(await site.admin.call('wiki.getPage', 'a:new'), '**bold** {{:a:spout.png}}');
      await page.locator('article img').click();
      await shows('40 × 30 pixels');

      await page.goto(`${site.url}/ui/?do=admin&page=access&q=a:new`);
      await shows('Is an administrator');
      await page.click('.theme');
      assert.equal(
        await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
        'rgb(22, 26, 33)',
      );
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      assert.deepEqual(failures, []);
    });
});
