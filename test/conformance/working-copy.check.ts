import assert from 'node:assert/strict';
import { appendFile } from 'node:fs/promises';
import { readCorpus, writePages } from '../../bench/corpus.js';
import { runImport } from '../support/cli.js';
import { newDatabase, newFolder } from '../support/database.js';
import { startWiki } from '../support/wiki.js';
import { workingCopy } from '../support/working-copy.js';

describe('a working copy of real pages', () => {
  it('adds a revision for each page that was edited, and for no other', async function () {
    this.timeout(600_000);
    const [source, database] = [await newFolder(), await newDatabase()];
    writePages(source, readCorpus(process.env.WIKIWIRE_TEST_CORPUS));
    const { counts } = await runImport(source, database);
    const site = await startWiki({ database });
    const copy = await workingCopy(site);
    const paths = (await copy.does('pull')).map((line) => line.slice('added '.length));
    assert.equal(paths.length, counts.pages);

    const { cursor } = await site.admin.call('wiki.getChanges', { cursor: 'now' });
    const edited = paths.filter((_path, at) => at % 100 === 0);
    for (const path of edited) await appendFile(copy.at(path), '\nOne more line.\n');
    await copy.does('push');
    const { changes } = await site.admin.call('wiki.getChanges', { cursor });
    assert.deepEqual(
      changes.map(({ id }) => `${id.replaceAll(':', '/')}.dokuwiki`).sort(),
      edited.toSorted(),
    );
    for (const { id } of changes)
      assert.equal(
        await site.admin.call('wiki.getPage', id),
        await copy.read(`${id.replaceAll(':', '/')}.dokuwiki`),
      );
    assert.deepEqual(await copy.does('status'), []);
  });
});
