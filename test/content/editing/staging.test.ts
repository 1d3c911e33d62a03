import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { wikiwire } from '../../support/cli.js';
import { newDatabase, newFolder } from '../../support/database.js';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('a save with too much text for one transaction', () => {
  const site = useWiki();
  const edits = range(3).map((n) => ({
    id: `p${n}`,
    text: `[[target]] é${n}\n${' '.repeat(1_500_000)}\nend\n`,
  }));
  const count = async (table) => (await site.wiki.database.reader(table).count('* as rows'))[0].rows;
  const left = async () => [await count('staged_texts'), await count('stagings')];

  it('reads, merges, moves, exports, copies and purges like any other', async () => {
    await site.pages({ target: 'x', gone: 'x' });
    const [{ revision }] = await site.admin.call('wiki.edit', [...edits, { id: 'gone', text: '' }]);
    assert.deepEqual(await left(), [3, 0]);
    assert.deepEqual(
      [await site.admin.call('wiki.getPage', 'p2'), await site.admin.call('wiki.getPage', 'gone')],
      [edits[2].text, ''],
    );

    await site.admin.call('wiki.movePage', 'target', 'moved');
    assert.equal(await site.admin.call('wiki.getPage', 'p0', revision), edits[0].text);
    await site.admin.call('wiki.putPage', 'p0', `${edits[0].text}more\n`, { baseRev: revision });
    const latest = `${edits[0].text.replace('target', 'moved')}more\n`;
    assert.equal(await site.admin.call('wiki.getPage', 'p0'), latest);

    const [folder, copy] = [await newFolder(), await newDatabase()];
    for (const command of [
      ['export', folder],
      ['copy', '--to', copy],
    ])
      assert.equal((await wikiwire([...command, '--database', site.database])).status, 0);
    const moved = edits[1].text.replace('target', 'moved');
    assert.equal(await readFile(join(folder, 'data/pages/p1.txt'), 'utf8'), moved);
    assert.equal(await (await startWiki({ database: copy })).admin.call('wiki.getPage', 'p1'), moved);

    const before = await count('staged_texts');
    await site.admin.call('wiki.purge', 'p0', { revisions: [revision] });
    assert.deepEqual([await count('staged_texts'), (await checkWiki(site.wiki)).problems], [before - 1, []]);
  });

  it('leaves nothing behind when it is refused', async () => {
    await (await site.user('kim')).call('core.lockPages', ['p2']);
    await assert.rejects(site.admin.call('wiki.edit', edits), { code: 133 });
    assert.deepEqual([await left(), await site.admin.call('wiki.getPage', 'p0')], [[0, 0], '']);
  });

  it('is refused rather than stored without its texts, if the clean-up took them for abandoned', async () => {
    const { database, housekeeping } = site.wiki;
    const write = database.write.bind(database);
    database.write = async (work) => {
      if (await database.writer('stagings').update({ started_at: 1 })) {
        database.write = write;
        await housekeeping.sweep();
      }
      return write(work);
    };
    await assert.rejects(site.admin.call('wiki.edit', edits), { status: 503, message: /send it again/ });
    assert.deepEqual([await left(), await count('revisions')], [[0, 0], 0]);
  });
});
