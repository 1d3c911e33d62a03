import assert from 'node:assert/strict';
import { readdir, readFile, stat, symlink } from 'node:fs/promises';
import { wikiwire } from '../support/cli.js';
import { newFolder } from '../support/database.js';
import { folderWith } from '../support/files.js';
import { md5 } from '../support/tus.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

describe('moving a folder of files', () => {
  const site = useWiki();
  const run = async (...args) => {
    const options = { env: { WIKIWIRE_PASSWORD: ADMIN_PASSWORD } };
    return JSON.parse(
      (await wikiwire([...args, '--url', site.url, '--user', 'admin', '--json'], options)).stdout,
    );
  };

  it('uploads through a symbolic link only what it would upload anyway', async () => {
    const outside = await folderWith({ 'secret.txt': 'secret' });
    const folder = await folderWith({
      'a.txt': 'a',
      '.env': 'secret',
      'raw/b.txt': 'secret',
      'sub/c.txt': 'c',
    });
    const links = {
      'alias.txt': 'a.txt',
      'sub/up.txt': '../a.txt',
      'out.txt': `${outside}/secret.txt`,
      'chain.txt': 'out.txt',
      'hidden.txt': '.env',
      'excluded.txt': 'raw/b.txt',
      door: outside,
    };
    for (const [name, target] of Object.entries(links)) await symlink(target, `${folder}/${name}`);
    await symlink(folder, `${outside}/named`);
    const { uploaded, ignored } = await run('upload', `${outside}/named`, '--exclude', 'raw/');
    assert.deepEqual(uploaded, ['a.txt', 'alias.txt', 'sub/c.txt', 'sub/up.txt']);
    assert.deepEqual(ignored, ['.env', 'chain.txt', 'door', 'excluded.txt', 'hidden.txt', 'out.txt', 'raw']);
  });

  it('downloads through no symbolic link, and for its own user alone', async () => {
    for (const id of ['door:a.txt', 'link.txt', 'part.txt', 'new:a.txt'])
      await site.admin.upload(id, Buffer.from('from the wiki'));
    const [outside, folder] = [await folderWith({ 'own.txt': 'own' }), await newFolder()];
    await symlink(outside, `${folder}/door`);
    await symlink(`${outside}/own.txt`, `${folder}/link.txt`);
    await symlink(`${outside}/own.txt`, `${folder}/.${md5(`part.txt ${md5('from the wiki')}`)}.part`);
    const { downloaded, failed } = await run('download', folder, '--overwrite');
    assert.deepEqual(
      [await readdir(outside), await readFile(`${outside}/own.txt`, 'utf8')],
      [['own.txt'], 'own'],
    );
    assert.deepEqual(downloaded, ['new/a.txt']);
    for (const { reason } of failed) assert.match(reason, /is a symbolic link/);
    for (const path of ['new', 'new/a.txt'])
      assert.equal((await stat(`${folder}/${path}`)).mode & 0o077, 0, path);
  });
});
