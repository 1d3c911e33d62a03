import assert from 'node:assert/strict';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { png } from '../../support/files.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const words = (prefix, count = 12_000) =>
  range(count)
    .map((n) => prefix + n)
    .join(' ');

describe('saves with too many words for one transaction', () => {
  const site = useWiki();

  const assertSettled = async ({ wiki }) => {
    const { problems, remarks } = await checkWiki(wiki);
    assert.deepEqual([problems, remarks, await wiki.database.reader('index_patches')], [[], [], []]);
  };

  /** Runs `interrupt` before the first write that follows a patch. */
  function onceHalfIndexed(interrupt) {
    const { database } = site.wiki;
    const write = database.write.bind(database);
    database.write = async (work) => {
      if (await database.reader('index_patches').first('serial')) {
        database.write = write;
        await interrupt();
      }
      return write(work);
    };
  }
  const outage = () => Promise.reject(new Error('the database is gone'));

  it('counts for moves and for deleting a file while it waits', async () => {
    await site.pages({ target: 'x', large: '{{dropped.png}}' });
    for (const id of ['used.png', 'dropped.png']) await site.admin.upload(id, png(id));
    onceHalfIndexed(outage);
    await site.pages({ large: `${words('a')} [[target]] {{used.png}}` });
    await assert.rejects(site.admin.call('core.deleteMedia', 'used.png'), { code: 232 });
    assert.equal(await site.admin.call('core.deleteMedia', 'dropped.png'), true);
    assert.deepEqual((await site.admin.call('wiki.movePage', 'target', 'moved')).rewritten, ['large']);
    assert.deepEqual((await site.admin.call('wiki.moveMedia', 'used.png', 'moved.png')).rewritten, ['large']);
  });

  it('is searchable when the call returns, after a save, an edit and a deletion', async () => {
    await site.pages({ small: 'old7 kept', large: `== Title ==\n${words('old')} [[first]]` });
    assert.deepEqual(
      [await site.admin.found('old7'), await site.admin.found('old11999 title:title')],
      [['large', 'small'], ['large']],
    );
    await site.pages({ large: `${words('new')} [[second]]` });
    assert.deepEqual(
      [await site.admin.found('old7'), await site.admin.found('new11999')],
      [['small'], ['large']],
    );
    assert.deepEqual(await site.admin.call('wiki.getBackLinks', 'second'), ['large']);
    await assertSettled(site);
    await site.pages({ large: '' });
    assert.deepEqual(
      (await site.admin.call('wiki.histogram')).words.map(({ word }) => word),
      ['kept', 'old7'],
    );
    await assertSettled(site);
  });

  it('indexes many pages, many links, and a move that rewrites many pages', async () => {
    const edits = range(100).map((n) => ({
      id: `p${n}`,
      text: `${words(`own${n}x`, 100)} ${words('shared', 100)} [[target]]`,
    }));
    await site.admin.call('wiki.edit', [
      ...edits,
      {
        id: 'target',
        text: range(5000)
          .map((n) => `[[Link${n}]]`)
          .join(' '),
      },
    ]);
    assert.deepEqual(
      [(await site.admin.found('shared99')).length, await site.admin.found('own99x99')],
      [100, ['p99']],
    );
    await site.admin.call('wiki.movePage', 'target', 'moved');
    assert.equal((await site.admin.call('wiki.getBackLinks', 'moved')).length, 100);
    assert.deepEqual(await site.admin.call('wiki.getBackLinks', 'link4999'), ['moved']);
    await site.pages({ moved: '[[link1]]' });
    await assertSettled(site);
  });

  it('lets others save in between, and is consistent and discreet at that moment', async () => {
    await site.rules('secret @user 0');
    await site.pages({ a: 'open', b: 'open' });
    const kim = await site.user('kim');
    const seen = [];
    const look = async () => {
      await kim.call('wiki.putPage', 'a', `open${' '.repeat(seen.length + 1)}hidden1`);
      const { problems, remarks } = await checkWiki(site.wiki);
      seen.push([problems, remarks.length, (await kim.call('wiki.histogram')).words]);
    };
    for (const text of [words('hidden'), '']) {
      onceHalfIndexed(look);
      await site.pages({ secret: text });
    }
    const expected = [
      [],
      1,
      [
        { word: 'open', count: 2 },
        { word: 'hidden1', count: 1 },
      ],
    ];
    assert.deepEqual(seen, [expected, expected]);
    await assertSettled(site);
  });

  for (const [name, text, found] of [
    ['small', 'later', ['large']],
    ['large', `later ${words('other')}`, ['large']],
    ['deleting', '', []],
  ]) {
    it(`gives way to a ${name} save of the same page by another process`, async () => {
      const other = await startWiki({ database: site.database });
      onceHalfIndexed(() => other.pages({ large: text }));
      await site.pages({ large: words('first') });
      assert.deepEqual([await site.admin.found('later'), await site.admin.found('first1')], [found, []]);
      await assertSettled(site);
    });
  }

  it('keeps the save when indexing breaks off, and finishes at the next clean-up', async () => {
    onceHalfIndexed(outage);
    await site.pages({ large: words('w') });
    assert.deepEqual(
      [await site.admin.call('wiki.getPage', 'large'), await site.admin.found('w9999')],
      [words('w'), []],
    );
    await site.wiki.housekeeping.sweep();
    assert.deepEqual(await site.admin.found('w9999'), ['large']);
    await assertSettled(site);
  });

  it('finishes at the next start', async () => {
    onceHalfIndexed(outage);
    await site.pages({ large: words('w') });
    await site.stop();
    const next = await startWiki({ database: site.database });
    await eventually(async () => (await checkWiki(next.wiki)).remarks.length === 0);
    assert.deepEqual(await next.admin.found('w9999'), ['large']);
    await assertSettled(next);
  });

  it('leaves no word of a purged page whose deletion was half indexed', async () => {
    await site.pages({ large: words('w') });
    onceHalfIndexed(outage);
    await site.pages({ large: '' });
    await site.wiki.purger.purge(LOCAL_OPERATOR, 'large');
    assert.deepEqual(await site.wiki.database.reader('index_words'), []);
    await assertSettled(site);
  });

  it('is rebuilt in short writes too, beside a save', async () => {
    await site.pages({ large: words('w'), other: 'small' });
    onceHalfIndexed(() => site.pages({ other: 'edited' }));
    await site.wiki.indexer.rebuild();
    assert.deepEqual(
      [await site.admin.found('w9999'), await site.admin.found('edited')],
      [['large'], ['other']],
    );
    await assertSettled(site);
  });
});
