import assert from 'node:assert/strict';
import { appendFileRevisions, readFile } from '../../../src/content/media/file-table.js';
import { png } from '../../support/files.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('listing files to a depth', () => {
  const site = useWiki();
  const OWN = range(250).map((n) => `a:f${String(n).padStart(3, '0')}.png`);
  const DEEP = range(2000).map((n) => `a:b:c:${n}.png`);

  beforeEach(async () => {
    await site.admin.upload('top.png', png('x'));
    const file = await readFile(site.wiki.database.reader, 'top.png');
    const ids = [...OWN, ...DEEP, 'a:b.png', 'a:b:x.png', 'a:b_.png', 'a:b:c_.png', 'a:gone.png', 'a_:x.png'];
    await site.wiki.database.write((transaction) =>
      appendFileRevisions(
        transaction,
        ids.map((id, at) => ({ ...file, id, key: `copy${at}` })),
      ),
    );
    await site.admin.call('core.deleteMedia', 'a:gone.png');
  });

  it('gives those files in order, and passes over the namespaces below', async () => {
    const listed = async (...params) => (await site.admin.call(...params)).map(({ id }) => id);
    let rows = 0;
    site.wiki.database.reader.on('query-response', (found) => (rows += found.length ?? 0));
    const twoLevels = ['a:b.png', 'a:b:x.png', 'a:b_.png', ...OWN].toSpliced(1, 0, 'a:b:c_.png');
    assert.deepEqual(await listed('core.listMedia', ''), ['top.png']);
    assert.deepEqual(await listed('core.listMedia', 'a'), ['a:b.png', 'a:b_.png', ...OWN]);
    assert.deepEqual(await listed('core.listMedia', 'a', '', 2), twoLevels);
    assert.deepEqual(await listed('wiki.getAttachments', 'a:b', { depth: 2 }), ['a:b:c_.png', 'a:b:x.png']);
    assert.ok(rows > 0 && rows < DEEP.length, `${rows} rows were read`);
    assert.equal((await listed('wiki.getAttachments', 'a:b', { depth: 3 })).length, DEEP.length + 2);
    assert.equal((await listed('core.listMedia', 'a', '', 0)).length, DEEP.length + twoLevels.length);
  });
});
