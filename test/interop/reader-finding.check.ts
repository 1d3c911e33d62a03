import assert from 'node:assert/strict';
import { widthOf } from '../support/chromium.js';
import { blankPng } from '../support/pictures.js';
import { WAYS, working } from '../support/reader-tasks.js';
import { useReader } from '../support/reader.js';
import { range } from '../support/waiting.js';
import { useWiki } from '../support/wiki.js';

const FILLER = 'Nothing to see.\n\n'.repeat(60);
const LONG = `====== Long ======\n${FILLER}===== Care =====\nNo vinegar.\n\n${FILLER}Rinse the crème with vinegar. [[other]]\n\n${FILLER}`;

const scrolledTo = (page, place) => page.waitForFunction((wanted) => Math.abs(scrollY - wanted) < 2, place);

for (const way of WAYS)
  describe(`finding one's way ${way.name}`, () => {
    const site = useWiki({ pageUrl: '/static/{path}/', mediaUrl: '/files/{path}' });
    const open = working(way, useReader(site));
    beforeEach(() => site.pages({ 'a:long': LONG, 'a:other': `====== Other ======\n${FILLER}` }));

    it('lands right from old links', async () => {
      const first = await site.admin.revision('a:other');
      for (const text of ['Second', 'Third']) await site.pages({ 'a:other': text, 'b:far': text });
      const [, second] = (await site.admin.call('wiki.getRevisions', 'a:other')).revisions;
      const page = await open('/a/long');
      await page.heading('Long');
      const expected = {
        [`/a/other?do=diff&rev2[0]=${second.revision}&rev2[1]=${first}`]: [/Added: Second/, /Third/],
        [`/a/other?at=${first}`]: [/old version.*Nothing to see/s],
        '/a/other?at=2001-01-01': [/did not exist at 2001/],
        '/a/other?at=soon': [/“soon” is not a date/],
        '/a/other?do=backlink': [/Links to.*Long/s],
        '/a/other?do=index': [/Pages in a.*Long/s],
        '/start?idx=b': [/Pages in b.*far/s],
        '/a/other?do=recent': [/Only in a.*a:long/s, /b:far/],
        '/doku.php?do=search&id=vinegar': [/One page matches/],
        '/lib/tpl/gone.html': [/This address does not exist/],
      };
      for (const [path, [wanted, unwanted = /^$/]] of Object.entries(expected)) {
        await page.goto(site.url + path);
        await page.locator('main', { hasText: wanted }).waitFor();
        assert.doesNotMatch(await page.locator('main').textContent(), unwanted);
        await page.isSound();
      }
    });

    it('shows a public page without script, and takes over from that', async () => {
      await site.rules('* @ALL 1');
      const plain = await open('/a/long', { login: '', javaScriptEnabled: false });
      await plain.getByRole('link', { name: 'other' }).click();
      await plain.heading('Other');
      const page = await open('/a/long', { login: '' });
      await page.navigation('Breadcrumbs').waitFor();
      assert.equal(await page.locator('h1').count(), 1);
    });

    it("shows the wiki's sidebar, logo and languages, and tells equal titles apart", async () => {
      await site.admin.upload('wiki:logo.png', await blankPng(30, 20));
      await site.admin.upload('wiki:favicon.png', await blankPng(16, 16));
      await site.pages({
        ...{
          sidebar: '[[a:long|Top menu]]',
          'ar:sidebar': '[[a:long|قائمة]]',
          'ar:a:other': '====== أخرى ======',
        },
        ...{ 'a:twin': '====== Other ======\n<WRAP 900px column>Wide</WRAP>' },
      });
      const page = await open('?id=a:other');
      assert.equal(await widthOf(page.locator('.brand img')), 30);
      await page.locator('link[rel=icon][href*="favicon.png"]').waitFor({ state: 'attached' });
      await page.unfold('Language: en');
      await page.isSound();
      await page.follow('العربية');
      await page.locator('article [lang=ar][dir=rtl] h1').waitFor();
      await page.goTo('قائمة');
      await page.heading('Long');
      await page.goTo('Other twin');
      await page.shows('Wide');
      await page.isSound();
      await page.goTo('Top menu');
      await page.heading('Long');
    });

    it('lands on the passage that was found, and marks its words', async () => {
      const page = await open('?do=search&q=creme+vinegar');
      await page.follow('Long', page.getByRole('main'));
      await page.locator('#Passage:focus').waitFor();
      assert.deepEqual(await page.locator('mark').allTextContents(), ['vinegar', 'crème', 'vinegar']);
      const { y } = await page.getByText('Rinse the').boundingBox();
      assert.ok(y > 100 && y < 600, y);
    });

    it('keeps the place through Reload, Back, Forward and the menu', async () => {
      const page = await open('?id=a:long');
      await page.follow('other', page.getByRole('article'));
      await page.heading('Other');
      assert.equal(await page.locator(':focus').getAttribute('id'), 'Main');
      await page.evaluate(() => scrollTo(0, 700));
      await page.goBack();
      await page.waitForFunction(() => scrollY > 3000);
      await page.goForward();
      await scrolledTo(page, 700);
      await page.evaluate(() => scrollTo(0, 900));
      await page.reload();
      await scrolledTo(page, 900);
      if (way.byKeyboard) return;
      await page.press('Menu');
      await page.isSound();
      await page.press('Menu');
      await scrolledTo(page, 900);
    });

    it('keeps the place through links within a page', async () => {
      await site.pages({ 'a:long': `[[#care]]\n\n${LONG}` });
      const page = await open('?id=a:long');
      await page.follow('care', page.getByRole('article'));
      await page.waitForFunction(() => scrollY > 1500);
      const place = await page.evaluate(() => scrollY);
      await page.goBack();
      await scrolledTo(page, 0);
      await page.goForward();
      await scrolledTo(page, place);
    });

    it('comes back to a list as far as it was loaded', async () => {
      await site.admin.call(
        'wiki.edit',
        range(25).map((n) => ({ id: `many:p${n}`, text: 'common' })),
      );
      const page = await open('?do=search&q=common');
      await page.press('Show more');
      await page.use(page.locator('.results a').nth(24));
      await page.locator('mark').waitFor();
      await page.goBack();
      await page.locator('.results a').nth(24).waitFor();
      await page.waitForFunction(() => scrollY > 800);
    });

    it('compares two chosen versions, and finds the way back to a deleted page', async () => {
      for (const text of ['one', 'two', 'three', '']) await site.pages({ gone: text });
      const page = await open('?id=gone');
      await page.shows('This page was deleted by admin');
      await page.isSound();
      await page.follow('History');
      for (const row of [1, 3]) await page.use(page.getByRole('checkbox').nth(row), 'Space');
      await page.isSound();
      await page.follow('Compare the two');
      await page.locator('.added', { hasText: 'three' }).waitFor();
      assert.match(await page.locator('.removed').textContent(), /one/);
      await page.press('Restore this version');
      await page.shows('The old version is restored.');
      assert.equal(await site.admin.call('wiki.getPage', 'gone'), 'one');
    });

    it('shows that it is loading, and tries again after a failure', async () => {
      const page = await open('?id=a:other');
      await page.idle();
      const { held } = await page.hold('"a:long"');
      await page.follow('Long', page.getByRole('article'));
      const release = await held;
      await page.getByRole('progressbar').waitFor();
      await release();
      await page.heading('Long');
      await page.idle();
      await page.context().setOffline(true);
      await page.follow('History');
      await page.shows('The wiki cannot be reached');
      await page.context().setOffline(false);
      await page.use(page.getByRole('main').getByRole('button', { name: 'Try again' }));
      await page.heading('History');
    });

    it('switches the theme, and remembers it', async () => {
      const page = await open('?id=a:long');
      const colours = () =>
        page
          .locator('body, article .wikiwire-content')
          .evaluateAll((all) => all.map((each) => getComputedStyle(each).backgroundColor));
      const other = way.browser.colorScheme === 'light' ? 'rgb(22, 26, 33)' : 'rgb(255, 255, 255)';
      await page.press('Dark theme');
      await page.reload();
      await page.heading('Long');
      assert.deepEqual(await colours(), [other, other]);
      await page.press('Dark theme');
      assert.ok(!(await colours()).includes(other));
    });
  });
