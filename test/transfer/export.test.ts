import assert from 'node:assert/strict';
import { chmod, readdir, stat } from 'node:fs/promises';
import { wikiwire } from '../support/cli.js';
import { newFolder } from '../support/database.js';
import { folderWith, png } from '../support/files.js';
import { useWiki } from '../support/wiki.js';

describe('an export into a folder that anyone can read', () => {
  const site = useWiki();

  for (const flags of [['--markdown'], []]) {
    it(`writes nothing that others can read, ${flags[0] ?? 'for DokuWiki'}`, async () => {
      await site.pages({ salaries: 'secret', 'team:plan': 'secret' });
      await site.admin.upload('team:pic.png', png('p'));
      const folder = await newFolder();
      await chmod(folder, 0o755);
      assert.equal((await wikiwire(['export', folder, '--database', site.database, ...flags])).status, 0);
      const names = await readdir(folder, { recursive: true });
      assert.ok(names.some((name) => name.includes('salaries')));
      // In a folder of Markdown, the names at the top are ids too.
      for (const name of flags.length > 0 ? ['.', ...names] : names)
        assert.equal((await stat(`${folder}/${name}`)).mode & 0o077, 0, name);
    });
  }
});

describe('a copy into an empty file that anyone can read', () => {
  const site = useWiki();

  it('makes that private', async () => {
    const file = `${await folderWith({ 'copy.sqlite': '' })}/copy.sqlite`;
    await chmod(file, 0o644);
    assert.equal((await wikiwire(['copy', '--to', `sqlite:${file}`, '--database', site.database])).status, 0);
    assert.equal((await stat(file)).mode & 0o077, 0);
  });
});
