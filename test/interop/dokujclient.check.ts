import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { folderWith, png } from '../support/files.js';
import { run } from '../support/programs.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

describe("Debian's dokujclient", () => {
  const site = useWiki();
  async function client(...args) {
    const { stdout, stderr } = await run('dokujclient', [
      '--url',
      `${site.url}/lib/exe/xmlrpc.php`,
      '-u',
      'admin',
      '-p',
      ADMIN_PASSWORD,
      ...args,
    ]);
    assert.doesNotMatch(stderr, /Exception/);
    return stdout.trim();
  }

  it('runs its page and search commands', async () => {
    await client('putPage', 'ns:a', 'walrus [[b]]');
    await client('appendPage', 'ns:a', 'more');
    const [, first] = (await site.admin.call('core.getPageHistory', 'ns:a')).map(({ revision }) =>
      String(revision),
    );
    const expected = [
      [['getPage', 'ns:a'], /^walrus \[\[b\]\]more$/],
      [['getPageVersion', 'ns:a', first], /^walrus \[\[b\]\]$/],
      [['getPageHTML', 'ns:a'], /wikilink2/],
      [['getPageInfo', 'ns:a'], /ns:a.*admin/],
      [['getPageVersions', 'ns:a'], new RegExp(first)],
      [['getPagelist', 'ns'], /^ns:a$/],
      [['getAllPages'], /^ns:a$/],
      [['listLinks', 'ns:a'], /ns:b/],
      [['getBackLinks', 'ns:b'], /^ns:a$/],
      [['getRecentChanges', '1700000000'], /ns:a/],
      [['search', 'walrus'], /^ns:a$/],
      [['aclCheck', 'ns:a'], /^255$/],
    ];
    for (const [args, output] of expected) assert.match(await client(...args), output, args[0]);
  });

  it('locks and unlocks', async () => {
    const other = await site.user('other');
    await client('lock', 'held');
    await assert.rejects(other.call('wiki.putPage', 'held', 'x'), { code: 133 });
    await client('unlock', 'held');
    assert.equal(await other.call('wiki.putPage', 'held', 'x'), true);
  });

  it('runs its attachment commands', async () => {
    const folder = await folderWith({ 'up.png': png('p') });
    await client('putAttachment', 'ns:pic.png', `${folder}/up.png`);
    assert.match(await client('getAttachments', 'ns'), /^ns:pic.png$/);
    assert.match(await client('getAttachmentInfo', 'ns:pic.png'), /\b9\b/);
    assert.match(await client('getRecentMediaChanges', '1700000000'), /ns:pic.png/);
    await client('getAttachment', 'ns:pic.png', `${folder}/down.png`);
    assert.deepEqual(await readFile(`${folder}/down.png`), png('p'));
    await client('deleteAttachment', 'ns:pic.png');
    assert.deepEqual(await site.admin.call('core.listMedia', 'ns'), []);
  });
});
