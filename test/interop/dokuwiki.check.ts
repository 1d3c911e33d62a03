import assert from 'node:assert/strict';
import { exportWiki } from '../../src/transfer/export/export-wiki.js';
import { basic, Caller } from '../support/caller.js';
import { newFolder } from '../support/database.js';
import { installDokuWiki, serveDokuWiki } from '../support/dokuwiki.js';
import { png } from '../support/files.js';
import { ADMIN_PASSWORD, startWiki, useWiki } from '../support/wiki.js';

describe("Debian's DokuWiki, on an export", () => {
  const site = useWiki();

  it('shows a page with its old revisions and a file, to the same users under the same rules', async () => {
    await site.admin.call('wiki.putPage', 'ns:страница', 'the **first** text', { sum: 'begun' });
    const first = await site.admin.revision('ns:страница');
    await site.pages({ 'ns:страница': 'the second text' });
    await site.admin.upload('ns:pic.png', png('p'));
    await site.user('j.doe');
    await site.rules('ns:* j.doe 0');

    const folder = await newFolder();
    await exportWiki(site.wiki, folder);
    await installDokuWiki(folder);
    const { url, stop } = await serveDokuWiki(folder);
    const admin = new Caller(url, basic('admin', ADMIN_PASSWORD));
    const show = async (caller, query) =>
      (await caller.fetch(`/doku.php?id=${encodeURIComponent('ns:страница')}&${query}`)).text();

    assert.match(await show(admin, ''), /the second text/);
    assert.match(await show(admin, `rev=${first}`), /the <strong>first<\/strong> text/);
    assert.match(await show(admin, 'do=revisions'), new RegExp(`rev=${first}[^]*begun`));
    assert.deepEqual(
      Buffer.from(await (await admin.fetch('/lib/exe/fetch.php?media=ns:pic.png')).arrayBuffer()),
      png('p'),
    );
    assert.match(
      await show(new Caller(url, basic('j.doe', 'j.doe-secret')), ''),
      /Logged in as[^]*Permission Denied/,
    );
    await stop();
  });
});

describe("Debian's DokuWiki, with another word separator", () => {
  const NAMES = [
    'My Page',
    'a - b',
    'a--b',
    'a__b',
    'a _ b',
    'a_-_b',
    'a..b',
    'a. b',
    '_a_',
    'n s: a! ',
    'a_:-b',
    '1 2 é',
    'a/b',
  ];
  const text = NAMES.map((name) => `== ${name} ==\n[[:${name}#${name}]]\n`).join('');
  const idsIn = (html) => html.match(/(?<=<h5[^>]* id=")[^"]+|(?<=href="\/doku.php\?id=)[^"]+#[^"]+/g);

  for (const wordSeparator of ['-', '.', '_']) {
    it(`makes the same ids and anchors with ${wordSeparator}`, async () => {
      const site = await startWiki({ wordSeparator });
      await site.pages({ p: text });
      const folder = await newFolder();
      await exportWiki(site.wiki, folder);
      await installDokuWiki(folder);
      const { url, stop } = await serveDokuWiki(folder);
      const theirs = await new Caller(url, basic('admin', ADMIN_PASSWORD)).fetch(
        '/doku.php?id=p&do=export_xhtmlbody',
      );
      const ours = idsIn(await site.admin.call('wiki.getPageHTML', 'p'));
      assert.deepEqual(ours, idsIn(await theirs.text()));
      assert.equal(ours.length, 2 * NAMES.length);
      await stop();
    });
  }
});
