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
  async function keep(page, choice) {
    await page.getByLabel(choice).check();
    await page.press('Merge into my text');
    await page.press('Save');
    await page.shows('Saved.');
  }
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
    await page.shows('This page was deleted by admin');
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

      await keep(admin, choice);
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
    await page.signIn('admin');
    await page.getByLabel('Password').waitFor({ state: 'detached' });
    await page.press('Save');
    await page.shows('Saved, and merged');
    assert.equal(await stored(), PLAN.replace('Wash', 'Iron').replace('Cook', 'Bake'));

    await page.follow('Edit');
    await replaceIn(page, 'Iron', 'Dust');
    await page.answer('Discard changes', false);
    assert.match(await page.text.inputValue(), /Dust/);
    await page.answer('Discard changes', true);
    await page.follow('Edit');
    assert.match(await page.text.inputValue(), /Iron/);
  });

  async function drop(page, name, bytes, isPasted = false) {
    const dataTransfer = await page.evaluateHandle(
      ([own, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(content)], own, { type: 'image/png' }));
        return transfer;
      },
      [name, [...bytes]],
    );
    if (!isPasted) return page.text.dispatchEvent('drop', { dataTransfer });
    await page.text.evaluate(
      (area, clipboardData) => area.dispatchEvent(new ClipboardEvent('paste', { clipboardData })),
      dataTransfer,
    );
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

  it('keeps a dropped file from those whom the rules of its page keep out', async () => {
    const page = await open('?id=team:plan&do=edit');
    await site.rules('team:plan @outsiders 0');
    await drop(page, 'chart.png', await blankPng(40, 30));
    await hasInserted(page, '{{:team:plan_attachments:chart.png|chart}}');
    await page.press('Save');
    assert.equal(await widthOf(page.getByAltText('chart')), 40);
    await site.rules('team:plan @user 0');
    const outsider = await site.user('outsider');
    await assert.rejects(outsider.download('team:plan_attachments:chart.png'), { status: 403 });
  });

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
    await page.press('Save');
    await page.shows('Not saved: a file is missing');
    assert.equal(await stored(), PLAN);
  });

  it('gives each pasted picture a name of its own', async () => {
    await site.admin.upload('team:image.png', await blankPng(40, 30));
    const page = await open('?id=team:plan&do=edit');
    for (const width of [50, 60]) await drop(page, 'image.png', await blankPng(width, 30), true);
    await page.press('Save');
    await page.shows('Saved.');
    const ids = (await stored()).match(/team:image-\w+\.png(?=\|image}})/g);
    const widthOfFile = async (id) => (await site.admin.call('core.getMediaInfo', id)).width;
    assert.deepEqual(await Promise.all(['team:image.png', ...ids].map(widthOfFile)), [40, 50, 60]);
  });

  it('waits with a save until a file has been uploaded', async () => {
    const page = await open('?id=team:plan&do=edit');
    await replaceIn(page, 'Wash', 'Iron');
    const { held } = await page.hold('/media/');
    await drop(page, 'slow.png', await blankPng(40, 30));
    const release = await held;
    await page.text.press('Control+Enter');
    await release();
    await page.shows('Saved.');
    assert.equal(await stored(), `${PLAN.replace('Wash', 'Iron')}{{:team:slow.png|slow}}`);
  });

  for (const [name, query, method] of [
    ['a page', '', 'wiki.edit'],
    ['a section', '&section=monday', 'wiki.putSection'],
  ]) {
    it(`keeps what is typed during a slow save of ${name}`, async () => {
      const page = await open(`?id=team:plan&do=edit${query}`);
      await replaceIn(page, 'Wash', 'Iron');
      const { held } = await page.hold(method);
      await page.press('Save');
      const release = await held;
      await replaceIn(page, 'Iron', 'Iron and fold');
      await release();
      await page.shows('is not saved yet');
      assert.equal(await stored(), PLAN.replace('Wash', 'Iron'));
      await page.press('Save');
      await page.shows('Saved.');
      assert.equal(await stored(), PLAN.replace('Wash', 'Iron and fold'));
    });

    it(`brings back all of a page that was deleted during the edit of ${name}`, async () => {
      await site.user('ann');
      await site.rules('team:* ann 2');
      const page = await open(`?id=team:plan&do=edit${query}`, { login: 'ann' });
      await replaceIn(page, 'Wash', 'Iron');
      await site.pages({ 'team:plan': '' });
      await page.press('Save');
      await page.shows('admin deleted this page');
      await keep(page, 'Keep yours');
      assert.equal(await stored(), PLAN.replace('Wash', 'Iron'));
    });
  }

  it('finds the draft of a page that has moved, and saves it there after a conflict', async () => {
    const page = await open('?id=team:plan&do=edit');
    await replaceIn(page, 'Wash', 'Iron');
    await site.admin.call('wiki.movePage', 'team:plan', 'vault:plan');
    await site.pages({ 'vault:plan': PLAN.replace('Wash', 'Shop') });
    await page.goto(`${site.url}/ui/?id=vault:plan&do=edit`);
    await page.press('Save');
    await page.shows('It has moved to vault:plan.');
    await keep(page, 'Keep yours');
    assert.match(page.url(), /id=vault:plan$/);
    assert.deepEqual([await stored(), await stored('vault:plan')], ['', PLAN.replace('Wash', 'Iron')]);
  });

  it('asks only about what the wiki could not merge, and doubles no line', async () => {
    await site.pages({ 'team:plan': 'a\nb\nc\nd' });
    const page = await open('?id=team:plan&do=edit');
    await page.text.fill('mine\nb\nC\nd');
    await site.pages({ 'team:plan': 'theirs\nb\nc\nD' });
    await page.press('Save');
    await page.shows('Edit conflict');
    assert.deepEqual(await page.locator('.conflict .lines').allTextContents(), ['theirs', 'mine']);
    await keep(page, 'Keep both');
    assert.equal(await stored(), 'theirs\nmine\nb\nC\nD');
  });

  it('keeps their syntax with their text, when the page was converted meanwhile', async () => {
    const page = await open('?id=team:plan&do=edit');
    await replaceIn(page, 'Wash', 'Iron');
    await site.admin.call('wiki.putPage', 'team:plan', '# Plan', { syntax: 'markdown' });
    await page.press('Save');
    await keep(page, 'Keep theirs');
    assert.equal((await site.admin.call('wiki.view', 'team:plan')).syntax, 'markdown');
  });

  it("lets no tab destroy another's draft", async () => {
    const first = await open('?id=team:plan&do=edit');
    const second = await open('?id=team:plan&do=edit', { beside: first });
    const third = await open('?id=team:plan&do=edit', { beside: first });
    await Promise.all([second.text.waitFor(), third.text.waitFor()]);
    await first.text.fill('In the first');
    await second.press('Cancel');
    await third.text.fill('In the third');
    for (const [page, text] of [
      [first, 'In the first'],
      [third, 'In the third'],
    ]) {
      await page.reload();
      assert.equal(await page.text.inputValue(), text);
    }
  });

  it('shows on a phone why a save failed', async () => {
    await (await site.user('ann')).call('core.lockPages', ['team:plan']);
    const page = await open('?id=team:plan&do=edit', { viewport: { width: 360, height: 400 } });
    await replaceIn(page, 'Wash', 'Iron');
    await page.press('Save');
    await page.waitForFunction(() => {
      const alert = document.querySelector('[role=alert]');
      const { x, y, height } = alert?.getBoundingClientRect() ?? {};
      return (
        alert && [y + 9, y + height - 9].every((at) => alert.contains(document.elementFromPoint(x + 9, at)))
      );
    });
  });

  it('restores a deleted page with the right to edit, and overwrites no change unseen', async () => {
    await site.user('ann');
    await site.rules('team:* ann 2');
    const old = `?id=team:plan&rev=${await site.admin.revision('team:plan')}`;
    await site.pages({ 'team:plan': 'Second' });
    const page = await open(old, { login: 'ann' });
    await page.shows('This is an old version');
    await site.pages({ 'team:plan': 'Third' });
    await page.press('Restore this version');
    await page.shows('Not restored');
    assert.equal(await stored(), 'Third');

    await site.pages({ 'team:plan': '' });
    await page.reload();
    await page.press('Restore this version');
    await page.shows('The old version is restored.');
    assert.equal(await stored(), PLAN);
  });
});
