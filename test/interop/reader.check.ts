import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { widthOf } from '../support/chromium.js';
import { blankPng } from '../support/pictures.js';
import { findingsOn } from '../support/reader-tasks.js';
import { useReader } from '../support/reader.js';
import { range } from '../support/waiting.js';
import { useWiki } from '../support/wiki.js';

const KETTLE = `{{tag>Réseau kitchen}}
====== Kettle ======
It boils water. See [[toaster#crumbs]].

===== Filling =====
${'Up to the mark.\n\n'.repeat(40)}
===== Descaling =====
Use vinegar.

  a very long line of code ${'that goes on '.repeat(20)}
`;

describe('reading in the reader', () => {
  const site = useWiki({ title: 'Team wiki', plugins: ['tag', 'pageredirect', 'html'] });
  const open = useReader(site);
  beforeEach(() =>
    site.pages({
      start: '====== Welcome ======\n[[house:kitchen:kettle?do=revisions|Its past]]',
      'house:start': '====== The house ======',
      'house:kitchen:kettle': KETTLE,
      'house:kitchen:toaster': '====== Toaster ======\n===== Crumbs =====\n{{tag>reseau}} [[kettle]]',
    }),
  );

  it('lands there from the root and from an old link, signs in and out', async () => {
    const page = await open('/doku.php?id=house:kitchen:kettle#descaling', { login: '' });
    await page.signIn('admin', 'wrong');
    await page.shows('Wrong user name or password');
    await page.signIn('admin');
    await page.heading('Kettle');
    assert.equal(page.url(), `${site.url}/ui/?id=house:kitchen:kettle#descaling`);
    assert.equal(await page.title(), 'Kettle · Team wiki');
    await page.waitForFunction(() => scrollY > 500);
    await page.goto(site.url);
    await page.heading('Welcome');
    await page.press('Sign out');
    await page.heading('Sign in to go on');
    assert.equal(await page.getByText('The house').count(), 0);
  });

  it('shows public pages to someone whose session has ended', async () => {
    await site.rules('* @ALL 1');
    const page = await open('', { login: '' });
    await page.context().addCookies([{ name: 'DokuWiki', value: 'ended', url: site.url }]);
    await page.reload();
    await page.heading('Welcome');
    assert.equal(await page.getByRole('link', { name: 'Edit' }).count(), 0);
  });

  it('goes by the tree, breadcrumbs, contents, links and backlinks, without loading anew', async () => {
    const page = await open('');
    let loads = 0;
    page.on('load', () => loads++);
    await page.press('Pages in The house');
    await page.press('Pages in kitchen');
    await page.follow('Kettle', page.navigation('Wiki'));
    await page.follow('Descaling', page.navigation('Contents'));
    await page.waitForFunction(() => scrollY > 500);
    await page.follow('Toaster', page.getByRole('region', { name: 'Pages that link here' }));
    await page.heading('Toaster');
    await page.goBack();
    await page.waitForFunction(() => scrollY > 500);
    await page.follow('crumbs');
    await page.heading('Toaster');
    assert.match(page.url(), /\?id=house:kitchen:toaster#crumbs$/);
    assert.deepEqual(await page.navigation('Breadcrumbs').getByRole('link').allTextContents(), [
      'Team wiki',
      'The house',
      'kitchen',
    ]);
    await page.follow('kitchen', page.navigation('Breadcrumbs'));
    await page.shows('There is no start page');
    await page.follow('Kettle', page.getByRole('article'));
    await page.heading('Kettle');
    assert.equal(loads, 0);
  });

  it('lists a long namespace in parts, with the open page in view', async () => {
    await site.admin.call(
      'wiki.edit',
      range(60).map((n) => ({ id: `many:p${100 + n}`, text: `== Page ${n} ==` })),
    );
    const page = await open('?id=many:p159');
    const sidebar = page.navigation('Wiki');
    assert.equal(await sidebar.locator('[aria-current]').textContent(), 'Page 59');
    assert.equal(await sidebar.getByText('Page 55').count(), 0);
    await page.press('More pages in many');
    await sidebar.getByText('Page 55').waitFor();
    assert.equal(await sidebar.getByText('Page 59').count(), 1);
  });

  it('follows moves and redirects, and lets one reach the redirect itself', async () => {
    await site.pages({ old: '~~REDIRECT>house:kitchen:toaster~~' });
    await site.admin.call('wiki.movePage', 'house:kitchen:kettle', 'pot');
    const page = await open('/doku.php?id=house:kitchen:kettle');
    await page.heading('Kettle');
    assert.match(page.url(), /\?id=pot$/);
    await page.goto(`${site.url}/ui/?id=old`);
    await page.heading('Toaster');
    await page.follow('old', page.getByRole('main'));
    await page.shows('This page has moved to');
  });

  it('searches as one types, by keyboard alone', async () => {
    const page = await open('');
    await page.heading('Welcome');
    await page.keyboard.press('Tab');
    assert.equal(await page.locator(':focus').textContent(), 'Skip to the content');
    await page.keyboard.type('/vinega');
    await page.getByRole('option', { name: /Kettle.*Use vinegar/ }).waitFor();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await page.heading('Kettle');
    assert.match(page.url(), /kettle#descaling$/);
    assert.equal(await page.locator(':focus').textContent(), 'vinegar');

    await page.keyboard.type('/toastre\n');
    await page.shows('Did you mean');
    await page.follow('Toaster', page.getByRole('main'));
    await page.heading('Toaster');
  });

  it('searches files, and opens one', async () => {
    await site.admin.upload('house:manual.txt', Buffer.from('Rinse <b>twice</b> after the vinegar.'));
    await site.wiki.indexer.indexFiles();
    const page = await open('?do=search&q=vinegar');
    await page.shows('One page matches.');
    await page.follow('Files', page.navigation('What to search'));
    await page.shows('One file matches.');
    await page.shows('Rinse <b>twice</b> after the vinegar.');
    await page.follow('manual.txt');
    const link = await page.getByRole('link', { name: 'Open' }).getAttribute('href');
    assert.match(await (await page.request.get(link)).text(), /^Rinse/);
    await page.goBack();
    await page.follow('Pages', page.navigation('What to search'));
    await page.shows('One page matches.');
  });

  it('lists tags, and the pages of one in any spelling', async () => {
    const page = await open('?id=house:kitchen:toaster');
    await page.follow('reseau');
    await page.heading('Tagged “Réseau”');
    const tagged = page.getByRole('region', { name: 'Pages with this tag' }).getByRole('link');
    await tagged.first().waitFor();
    assert.deepEqual(await tagged.allTextContents(), ['Kettle', 'Toaster']);
    await page.follow('Tags');
    await page.follow('kitchen 1');
    await page.heading('Tagged “kitchen”');
  });

  it('goes from recent changes to a diff, and from the history back to an old version', async () => {
    await site.admin.call('wiki.putPage', 'house:kitchen:kettle', KETTLE.replace('vinegar', '<b>lemon</b>'), {
      sum: 'Milder',
    });
    const page = await open('');
    await page.follow('Recent changes');
    assert.match(await page.locator('.rows li').first().textContent(), /house:kitchen:kettleMilderby admin/);
    await page.follow('Changes to house:kitchen:kettle');
    assert.equal(await page.locator('.removed del').textContent(), 'vinegar');
    assert.equal(await page.locator('.added ins').textContent(), '<b>lemon</b>');

    await page.follow('Start page');
    await page.follow('Its past');
    await page.heading('History');
    await page.getByRole('link', { name: 'Changes', exact: true }).last().click();
    await page.shows('The page did not exist.');
    await page.goBack();
    await page.getByRole('link', { name: 'View' }).last().click();
    await page.shows('This is an old version');
    await page.press('Restore this version');
    await page.shows('The old version is restored.');
    assert.equal(await site.admin.call('wiki.getPage', 'house:kitchen:kettle'), KETTLE);
  });

  it('says when someone else changes the open page, and keeps the tree up to date', async () => {
    const ann = await site.user('ann');
    const page = await open('');
    await page.heading('Welcome');
    await ann.call('wiki.edit', [
      { id: 'start', text: '====== Hello ======' },
      { id: 'garden', text: '====== Garden ======' },
    ]);
    await page.shows('ann has changed this page');
    await page.navigation('Wiki').getByText('Garden').waitFor();
    await page.follow('Show the latest');
    await page.heading('Hello');
    assert.equal(await page.getByText('ann has changed').count(), 0);
  });

  it('shows a private picture and colours, and loads nothing from other hosts', async () => {
    await site.admin.upload('photo.png', await blankPng(40, 30));
    await site.pages({
      start:
        '{{photo.png|Ours}} {{gone.png}} {{https://example.org/a.png|Theirs}} <html><b style="color: red">Hot</b> style="x"</html>',
    });
    assert.equal((await site.anonymous.fetch('/media/photo.png')).status, 401);
    const page = await open('');
    assert.equal(await widthOf(page.getByAltText('Ours')), 40);
    assert.deepEqual(await page.locator('.stand-in').allTextContents(), ['gone.png', 'Theirs (example.org)']);
    assert.equal(
      await page.getByText('Hot').evaluate((element) => getComputedStyle(element).color),
      'rgb(255, 0, 0)',
    );
    await page.shows('Hot style="x"');
  });

  it('lets no page of another origin use its cookies', async () => {
    // Another port is the same site, so the browser does send them.
    const other = createServer((_request, reply) => reply.setHeader('Content-Type', 'text/html').end());
    await once(other.listen(0, '127.0.0.1'), 'listening');
    const page = await open('');
    await page.goto(`http://127.0.0.1:${other.address().port}`);
    other.close().closeAllConnections();
    const readable = await page.evaluate(async (url) => {
      const body = JSON.stringify({
        jsonrpc: '2.0',
        id: 1,
        method: 'wiki.putPage',
        params: ['start', 'forged'],
      });
      const tries = [
        ['/jsonrpc', { method: 'POST', mode: 'no-cors', body }],
        ['/jsonrpc', { method: 'POST', mode: 'no-cors', body: new Blob([body]) }],
        ['/jsonrpc', { method: 'POST', body, headers: { 'Content-Type': 'application/json' } }],
        ['/media/forged.txt', { method: 'PUT', body }],
        ['/pages/start', {}],
      ];
      const texts = tries.map(([path, init]) =>
        fetch(url + path, { ...init, credentials: 'include' }).then(
          (reply) => reply.text(),
          () => '',
        ),
      );
      return (await Promise.all(texts)).join('');
    }, site.url);
    assert.equal(readable, '');
    assert.match(await site.admin.call('wiki.getPage', 'start'), /Welcome/);
    assert.deepEqual(await site.admin.call('core.listMedia'), []);
  });

  for (const [name, width, colorScheme] of [
    ['a desktop, light', 1360, 'light'],
    ['a desktop, dark', 1360, 'dark'],
    ['a phone, light', 360, 'light'],
    ['a phone, dark', 360, 'dark'],
  ]) {
    it(`has no serious finding of axe-core, and nothing too wide, on ${name}`, async () => {
      const id = 'house:kitchen:kettle';
      await site.pages({ [id]: KETTLE.replace('vinegar', 'lemon') });
      const page = await open('', { viewport: { width, height: 740 }, colorScheme });
      const findings = [];
      const check = async (screen) =>
        findings.push(...(await findingsOn(page)).map((finding) => `${screen}: ${finding}`));
      const screens = ['show', 'revisions', 'diff', 'recent', 'tags', 'search&q=water', 'login', 'edit'];
      for (const screen of screens) {
        await page.goto(`${site.url}/ui/?id=${id}&do=${screen}`);
        await page.locator('h1').waitFor();
        await check(screen);
      }
      await page.text.fill('Mine');
      await page.press('Preview');
      await site.pages({ [id]: 'Theirs' });
      await page.press('Save');
      await page.shows('Edit conflict');
      await check('conflict');
      await page.getByRole('combobox').fill('toaster');
      await page.getByRole('option').first().waitFor();
      await check('typing');
      if (width < 800) {
        await page.press('Menu');
        await check('menu');
        await page.follow('The house', page.navigation('Wiki'));
        await page.heading('The house');
      }
      assert.deepEqual(findings, []);
    });
  }
});
