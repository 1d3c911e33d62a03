import assert from 'node:assert/strict';
import files from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { atEnd } from '../../support/database.js';
import { folderWith } from '../../support/files.js';
import { startWiki } from '../../support/wiki.js';

describe('a script that cannot be read for a moment', () => {
  it('is in the next bundle', async () => {
    const userScript = `${await folderWith({ 'user.js': 'greet();' })}/user.js`;
    const { anonymous } = await startWiki({ userScript, compress: false });
    const { readFile } = files;
    const use = (reader) => void ((files.readFile = reader), syncBuiltinESMExports());
    atEnd(() => use(readFile));
    const tooMany = Object.assign(new Error('too many open files'), { code: 'EMFILE' });
    use((path, ...rest) => (path === userScript ? Promise.reject(tooMany) : readFile(path, ...rest)));
    await (await anonymous.fetch('/lib/exe/js.php')).text();
    use(readFile);
    assert.match(await (await anonymous.fetch('/lib/exe/js.php')).text(), /greet\(\)/);
  });
});
