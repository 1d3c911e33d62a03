import assert from 'node:assert/strict';
import { join } from 'node:path';
import { widthOf } from '../support/chromium.js';
import { folderWith } from '../support/files.js';
import { blankPng } from '../support/pictures.js';
import { WAYS, working } from '../support/reader-tasks.js';
import { useReader } from '../support/reader.js';
import { useWiki } from '../support/wiki.js';

for (const way of WAYS)
  describe(`writing ${way.name}`, () => {
    const site = useWiki();
    const open = working(way, useReader(site));
    const stored = (id) => site.admin.call('wiki.getPage', id);
    beforeEach(async () => {
      await site.pages({
        'team:kettle': '====== Kettle ======\n{{team:spout.png}}',
        'team:list': '[[kettle]]',
      });
      await site.admin.upload('team:spout.png', await blankPng(400, 300));
    });

    it('finds an orphan in the reports, and moves its namespace', async () => {
      const page = await open('?id=team:kettle');
      await page.goTo('Reports');
      await page.shows('There are none.');
      await page.follow('Orphans');
      await page.shows('There is one.');
      await page.isSound();
      await page.follow('team:list', page.getByRole('main'));
      await page.goto(`${site.url}/ui/?do=index&idx=team`);
      await page.follow('Move this namespace');
      await page.enter('New name', 'crew');
      await page.press('Show what changes');
      await page.shows('with 2 pages and 1 file.');
      await page.isSound();
      await page.press('Move');
      await page.heading('Pages in crew');
      assert.match(await stored('crew:kettle'), /\{\{crew:spout.png/);
    });

    it('creates a Markdown page from a search without hits', async () => {
      const page = await open('?do=search&q=Zebra: *habits*');
      await page.follow('Create this page');
      await page.enter('Namespace', 'zoo/big');
      await page.choose('Markdown');
      await page.isSound();
      await page.press('Start writing');
      await page.text.waitFor();
      await page.press('Save');
      await page.heading('Zebra: *habits*');
      assert.equal(await site.admin.call('wiki.getSyntax', 'zoo:big:zebra_habits'), 'markdown');

      await page.goTo('New page');
      await page.enter('Title', 'Zebra habits');
      await page.press('Start writing');
      await page.shows('There is already a page zoo:big:zebra_habits');
    });

    it('shows what a move will rewrite, moves, and deletes', async () => {
      const page = await open('?id=team:kettle');
      await page.unfold('More');
      await page.isSound();
      await page.follow('Move or rename');
      await page.enter('New name', 'Kitchen/Pot');
      await page.press('Show what changes');
      await page.getByRole('main').getByRole('link', { name: 'team:list' }).waitFor();
      await page.isSound();
      assert.equal(await stored('team:list'), '[[kettle]]');
      await page.press('Move');
      await page.shows('Moved from team:kettle.');
      assert.match(await stored('team:list'), /kitchen:pot/);

      await page.heading('Kettle');
      await page.unfold('More');
      await page.follow('Delete');
      await page.enter('Reason', 'Broken');
      await page.isSound();
      await site.pages({ 'kitchen:pot': 'Mended' });
      await page.press('Delete the page');
      await page.shows('Not deleted: the page has changed');
      await page.reload();
      await page.press('Delete the page');
      await page.shows('This page was deleted');
    });

    for (const [syntax, link, picture, expected] of [
      ['dokuwiki', '[[kett', '{{spo', '**bold** [[:team:kettle]] {{:team:spout.png}} [[:team:list|all]]'],
      [
        'markdown',
        '[a](kett',
        '![b](spo',
        '**bold** [a](/team/kettle) ![b](/team/spout.png) [all](/team/list)',
      ],
    ])
      it(`formats and completes in ${syntax}`, async () => {
        const page = await open(`?id=other:new&do=edit&syntax=${syntax}`);
        const { keyboard } = page;
        const complete = async (typed, name) => {
          await keyboard.insertText(typed);
          await page.getByRole('option', { name }).waitFor();
          await (way.byKeyboard ? keyboard.press('Enter') : page.getByRole('option', { name }).tap());
          await keyboard.press('End');
        };
        await page.enter('Text', 'bold ');
        await keyboard.press('Control+A');
        await page.press('Bold');
        await keyboard.press('Control+Z');
        assert.equal(await page.text.inputValue(), 'bold ');
        await keyboard.press('Control+A');
        await keyboard.press('Control+B');
        await keyboard.press('End');
        await complete(link, /Kettle/);
        await complete(` ${picture}`, /spout/);
        await keyboard.insertText(' all');
        for (const key of Array(3).fill('Shift+ArrowLeft')) await keyboard.press(key);
        await keyboard.press('Control+K');
        await keyboard.insertText('li');
        await page.getByRole('option', { name: /list/ }).waitFor();
        await page.isSound();
        await complete('', /list/);
        await page.press('Save');
        await page.shows('Saved.');
        assert.equal(await stored('other:new'), expected);
        assert.equal(await widthOf(page.locator('article img')), 400);
        assert.equal(await page.locator('article a.wikilink1').count(), 2);
      });

    it('shows a lock and its holder, and a draft on its page', async () => {
      await (await site.user('ann')).call('core.lockPages', ['team:list']);
      const page = await open('?id=team:list&do=edit');
      await page.shows('ann has locked this page');
      await page.enter('Text', 'Mine');
      await page.isSound();
      await page.follow('team:list', page.navigation('Breadcrumbs'));
      await page.shows('You have an unsaved draft of this page');
      await page.follow('Go on editing');
      await page.press('Break the lock');
      await page.getByText('has locked').waitFor({ state: 'hidden' });
      await page.press('Save');
      await page.shows('Saved.');
      assert.equal(await stored('team:list'), 'Mine');
      assert.equal(await page.getByText('unsaved draft').count(), 0);
    });

    it('previews a section with the footnotes of the rest', async () => {
      await site.admin.call('wiki.edit', [
        { id: 'm', text: '# M\n## A\nOne[^n]\n## B\n[^n]: The note.', syntax: 'markdown' },
      ]);
      const page = await open('?id=m&do=edit&section=a');
      await page.press('Preview');
      await page.getByRole('region', { name: 'Preview' }).getByText('The note.').waitFor();
    });

    it('uploads a folder with progress, and asks before it replaces a file', async () => {
      const picture = await blankPng(20, 10);
      const folder = await folderWith({
        'team/Spout.png': picture,
        'team/Trip 1/A.png': picture,
        'team/run.exe': 'x',
        'team/.DS_Store': 'x',
      });
      const page = await open('');
      await page.goTo('Files');
      const { held } = await page.hold('A.png');
      await page.chooseFiles('Upload a folder', join(folder, 'team'));
      const release = await held;
      await page.shows('Uploading: 2 of 3 files');
      await release();
      await page.shows('One file uploaded.');
      await page.shows(/team:run.exe: .*exe/);
      await page.isSound();
      assert.notDeepEqual(await site.admin.download('team:spout.png'), picture);
      await page.press('Replace');
      await page.shows('2 files uploaded.');
      assert.deepEqual(await site.admin.download('team:spout.png'), picture);
      await page.follow('team', page.getByRole('main'));
      await page.follow('trip_1');
      assert.equal(await widthOf(page.getByRole('link', { name: 'a.png' }).locator('img')), 20);
      await page.isSound();
    });

    it("shows a file's use and history, and moves, deletes and restores it", async () => {
      const page = await open('?id=team:kettle');
      await page.use(page.locator('article a.media'));
      await page.heading('spout.png');
      await page.getByRole('main').getByRole('link', { name: 'team:kettle' }).waitFor();
      await page.unfold('Move or rename');
      await page.enter('New name', 'parts:nose.png');
      await page.press('Show what changes');
      await page.shows('Links will be rewritten in');
      await page.isSound();
      await page.press('Move');
      await page.heading('nose.png');
      assert.match(await stored('team:kettle'), /parts:nose.png/);

      await site.pages({ 'team:kettle': 'No picture' });
      await page.answer('Delete', true);
      await page.shows('This file was moved or deleted by admin');
      await page.isSound();
      await page.press('Restore');
      await page.shows('400 × 300 pixels');
    });
  });
