import assert from 'node:assert/strict';
import { widthOf } from '../support/chromium.js';
import { blankPng } from '../support/pictures.js';
import { useReader } from '../support/reader.js';
import { useWiki } from '../support/wiki.js';

const PLAN = '====== Plan ======\nIntro.\n\n===== Monday =====\nWash.\n\n===== Tuesday =====\nCook.\n';

describe('editing in the reader', () => {
  const site = useWiki();
  const open = useReader(site);
  const stored = (id = 'team:plan') => site.admin.call('wiki.getPage', id);
  const replaceIn = async ({ text }, ...change) => text.fill((await text.inputValue()).replace(...change));
  beforeEach(() => site.pages({ 'team:plan': PLAN }));

  it('creates a page with a preview, and deletes it', async () => {
    const page = await open('?id=team:new');
    await page.follow('Create');
    await page.text.fill('====== Fresh ======\n**Bold** <script>alert(1)</script>');
    await page.press('Preview');
    await page.getByRole('region', { name: 'Preview' }).locator('strong').waitFor();
    assert.equal(await stored('team:new'), '');
    await page.getByLabel('Summary').fill('First words');
    await page.keyboard.press('Control+Enter');
    await page.shows('Saved.');
    await page.navigation('Wiki').getByText('Fresh').waitFor();
    assert.equal(
      (await site.admin.call('wiki.getRevisions', 'team:new')).revisions[0].summary,
      'First words',
    );

    await page.follow('Edit');
    await page.text.fill('');
    await page.press('Delete the page');
    await page.shows('This page does not exist yet.');
    assert.equal(await page.getByText('has moved or deleted').count(), 0);
  });

  it('edits a section, and merges with a change elsewhere', async () => {
    const page = await open('?id=team:plan');
    await page.follow('Edit the section Monday');
    assert.equal(await page.text.inputValue(), '===== Monday =====\nWash.\n\n');
    await replaceIn(page, 'Wash', 'Iron');
    await site.pages({ 'team:plan': PLAN.replace('Cook', 'Bake') });
    await page.shows('has changed this page since you began');
    await page.press('Save');
    await page.shows('Saved, and merged');
    assert.equal(await stored(), PLAN.replace('Wash', 'Iron').replace('Cook', 'Bake'));
  });

  for (const [choice, outcome] of [
    ['Keep yours', 'Rest.'],
    ['Keep theirs', 'Shop.'],
    ['Keep both', 'Shop.\nRest.'],
  ]) {
    it(`shows two editors their conflict, and loses neither's other work: ${choice}`, async () => {
      await site.user('ann');
      const [ann, admin] = [
        await open('?id=team:plan&do=edit', { login: 'ann' }),
        await open('?id=team:plan&do=edit&section=monday'),
      ];
      await replaceIn(admin, 'Wash', 'Rest');
      await ann.text.fill(PLAN.replace('Wash', 'Shop').replace('Cook', 'Bake'));
      await ann.press('Save');
      await ann.shows('Saved.');
      await admin.press('Save');
      await admin.shows('ann changed this page while you were editing');
      assert.deepEqual(await admin.locator('.conflict .lines').allTextContents(), ['Shop.', 'Rest.']);
      assert.match(await admin.text.inputValue(), /Rest/);
      assert.doesNotMatch(await stored(), /Rest/);

      await admin.getByLabel(choice).check();
      await admin.press('Merge into my text');
      await admin.press('Save');
      await admin.shows('Saved.');
      assert.equal(await stored(), PLAN.replace('Wash.', outcome).replace('Cook', 'Bake'));
    });
  }

  it('keeps a draft through a reload, a lost connection and an ended session', async () => {
    const page = await open('?id=team:plan&do=edit');
    await replaceIn(page, 'Wash', 'Iron');
    await site.pages({ 'team:plan': PLAN.replace('Cook', 'Bake') });
    await page.reload();
    await page.shows('This is your unsaved draft');

    await page.context().setOffline(true);
    await page.press('Save');
    await page.shows('The wiki cannot be reached');
    await page.context().setOffline(false);
    await page.context().clearCookies();
    await page.press('Save');
    await page.signIn('admin');
    await page.getByLabel('Password').waitFor({ state: 'detached' });
    await page.press('Save');
    await page.shows('Saved, and merged');
    assert.equal(await stored(), PLAN.replace('Wash', 'Iron').replace('Cook', 'Bake'));

    await page.follow('Edit');
    await replaceIn(page, 'Iron', 'Dust');
    await page.press('Discard changes');
    await page.follow('Edit');
    assert.match(await page.text.inputValue(), /Iron/);
  });

  async function drop(page, name, bytes) {
    const dataTransfer = await page.evaluateHandle(
      ([own, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(content)], own, { type: 'image/png' }));
        return transfer;
      },
      [name, [...bytes]],
    );
    await page.text.dispatchEvent('drop', { dataTransfer });
  }
  const hasInserted = (page, part) =>
    page.waitForFunction((own) => document.querySelector('textarea').value.includes(own), part);

  for (const [syntax, markup] of [
    ['dokuwiki', '{{:team:my_cafe.png|My Café}}'],
    ['markdown', '![My Café](/team/my_cafe.png)'],
  ]) {
    it(`uploads a dropped picture into a page in ${syntax}`, async () => {
      await site.admin.call('wiki.putPage', 'team:photos', 'Look: ', { syntax });
      const page = await open('?id=team:photos&do=edit');
      await page.text.press('End');
      await drop(page, 'My Café.png', await blankPng(40, 30));
      await hasInserted(page, markup);
      await page.press('Save');
      assert.equal(await widthOf(page.getByAltText('My Café')), 40);
      assert.equal(await stored('team:photos'), `Look: ${markup}`);
    });
  }

  it('replaces no file unasked, and says why one is refused', async () => {
    await site.admin.upload('team:a.png', await blankPng(40, 30));
    const page = await open('?id=team:plan&do=edit');
    await drop(page, 'a.png', await blankPng(50, 30));
    await page.press('Keep both');
    await hasInserted(page, '{{:team:a-');
    assert.deepEqual(
      (await site.admin.call('core.listMedia', 'team')).map(({ width }) => width),
      [50, 40],
    );
    await drop(page, 'run.exe', Buffer.from('MZ'));
    await page.shows('run.exe was not uploaded. Upload denied.');
  });
});
