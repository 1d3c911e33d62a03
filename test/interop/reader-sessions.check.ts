import assert from 'node:assert/strict';
import { useReader } from '../support/reader.js';
import { useWiki } from '../support/wiki.js';

const EDIT = '?id=open:notes&do=edit';

describe('a browser that several people use', () => {
  const site = useWiki();
  const open = useReader(site);
  /** All that is stored, but for the numbers that say how far a screen was scrolled. */
  const drafts = (page) =>
    page.evaluate(() =>
      JSON.stringify([{ ...localStorage }, { ...sessionStorage }], (key, value) =>
        /^place \w+ \d+$/.test(`${key} ${value}`) ? undefined : value,
      ),
    );
  const holds = (page, text) =>
    page.waitForFunction((own) => document.querySelector('textarea')?.value === own, text);
  const expire = (page) => page.context().clearCookies();
  beforeEach(async () => {
    await Promise.all([site.user('ann'), site.user('bob'), site.rules('open:* @ALL 8')]);
    await site.pages({ salaries: '====== Salaries ======\nSecret sums', 'open:notes': 'Notes' });
  });

  it('shows nothing private after signing out, by Back or in another tab', async () => {
    const page = await open('?id=salaries', { login: 'ann' });
    const other = await open('?id=salaries', { beside: page });
    await other.shows('Secret sums');
    await page.press('Sign out');
    await page.heading('Sign in to go on');
    await other.heading('Sign in to go on');
    await page.evaluate(() => history.back());
    await page.waitForURL(/id=salaries/, { waitUntil: 'commit' });
    await page.heading('Sign in to go on');
    for (const each of [page, other]) assert.doesNotMatch(await each.content(), /Secret|Salaries/);
  });

  it('leaves nothing in the back-forward cache, nor on the screen once the session has expired', async () => {
    const page = await open('?id=salaries', { login: 'ann' });
    const other = await open('?id=salaries', { beside: page });
    await Promise.all([page.shows('Secret sums'), other.shows('Secret sums')]);
    await page.evaluate(() =>
      addEventListener('pageshow', () => (sessionStorage.restored = document.documentElement.textContent)),
    );
    await page.goto(`${site.url}/ui/icon.svg`);
    await expire(page);
    await page.evaluate(() => history.back());
    await page.waitForURL(/id=salaries/, { waitUntil: 'commit' });
    await page.heading('Sign in to go on');
    assert.doesNotMatch(await page.evaluate(() => sessionStorage.restored), /Secret|Salaries/);
    await other.heading('Sign in to go on');
    assert.doesNotMatch(await other.content(), /Secret|Salaries/);
  });

  it('removes drafts on signing out, after asking, also from a second tab', async () => {
    const editor = await open(EDIT, { login: 'ann' });
    await editor.text.fill('Private draft');
    const page = await open('', { beside: editor });
    assert.match(await page.answer('Sign out', false), /unsaved changes to open:notes/);
    assert.match(await drafts(page), /Private draft/);
    await page.answer('Sign out', true);
    await editor.shows('You are not signed in');
    assert.equal(await editor.text.inputValue(), 'Notes');
    assert.equal(await drafts(editor), '[{},{}]');
  });

  for (const [where, signIn] of [
    ["the editor's form", (editor) => editor.signIn('bob')],
    ['a second tab', async (beside) => (await open('?do=login', { beside })).signIn('bob')],
  ]) {
    it(`keeps the draft of an expired session from the next user, who signs in by ${where}`, async () => {
      const page = await open(EDIT, { login: 'ann' });
      await page.text.fill('Private draft');
      // So that it is the save that finds the session gone.
      const { held } = await page.hold('wiki.getChanges');
      await held;
      await expire(page);
      await page.press('Save');
      await page.heading('Your session has ended');
      assert.equal(await page.locator('textarea').count(), 0);
      assert.equal(await site.admin.call('wiki.getPage', 'open:notes'), 'Notes');

      await signIn(page);
      await holds(page, 'Notes');
      await page.press('Sign out');
      await page.signIn('ann');
      await page.getByRole('button', { name: 'Sign out' }).waitFor();
      await page.goto(`${site.url}/ui/${EDIT}`);
      await holds(page, 'Private draft');
      await page.press('Save');
      await page.shows('Saved.');
      assert.equal((await site.admin.call('wiki.view', 'open:notes')).author, 'ann');
    });
  }

  it('keeps a draft that was begun signed out in its tab, and then for the user who signs in there', async () => {
    const page = await open(EDIT, { login: '' });
    await page.text.fill('Begun');
    const other = await open(EDIT, { beside: page });
    assert.equal(await other.text.inputValue(), 'Notes');
    await other.close();

    await page.follow('Sign in');
    await page.signIn('ann');
    await page.getByRole('button', { name: 'Sign out' }).waitFor();
    await page.text.fill(`${await page.text.inputValue()}, and private`);
    await expire(page);
    await page.reload();
    await holds(page, 'Notes');
    await page.request.post(`${site.url}/jsonrpc/core.login`, { data: ['ann', 'ann-secret'] });
    await page.reload();
    await holds(page, 'Begun, and private');
  });

  it('opens a draft as 0.2.0 stored it', async () => {
    const page = await open('', { login: 'ann' });
    const draft = {
      text: 'Old',
      summary: '',
      base: 'Notes',
      baseRev: await site.admin.revision('open:notes'),
    };
    await page.evaluate(
      (entry) => localStorage.setItem(...entry.map((each) => JSON.stringify(each))),
      [['draft', `${site.url}/`, 'ann', 'open:notes', ''], draft],
    );
    await page.goto(`${site.url}/ui/${EDIT}`);
    await page.press('Save');
    await page.shows('Saved.');
    assert.equal(await site.admin.call('wiki.getPage', 'open:notes'), 'Old');
    assert.equal(await drafts(page), '[{},{}]');
  });
});
