import assert from 'node:assert/strict';
import { exportWiki } from '../../src/transfer/export/export-wiki.js';
import { basic, Caller } from '../support/caller.js';
import { newFolder } from '../support/database.js';
import { installDokuWiki, serveDokuWiki } from '../support/dokuwiki.js';
import { png } from '../support/files.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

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
