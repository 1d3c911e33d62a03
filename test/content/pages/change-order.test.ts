import assert from 'node:assert/strict';
import { readUntilMarker, saveMarker } from '../../support/sweep.js';
import { useWiki } from '../../support/wiki.js';

describe('the options of wiki.getChanges', () => {
  const site = useWiki({ hidePages: 'unlisted' });
  let reader;
  beforeEach(async () => {
    reader = await site.user('reader');
    await site.rules('secret reader 0');
    await site.pages({ a: '1', secret: '1', b: '1', unlisted: '1', c: '1' });
  });
  const ask = async (options) => {
    const { changes, cursor } = await reader.call('wiki.getChanges', options);
    return { seen: changes.map(({ kind, id }) => `${kind} ${id}`), changes, cursor };
  };

  it('go newest first, and on to older ones whatever is saved meanwhile', async () => {
    const first = await ask({ order: 'newest', limit: 2 });
    await site.pages({ d: '1' });
    const second = await ask({ order: 'newest', limit: 2, cursor: first.cursor });
    const third = await ask({ order: 'newest', cursor: second.cursor });
    assert.deepEqual([first.seen, second.seen, third.seen], [['page c', 'page b'], ['page a'], []]);
    await assert.rejects(ask({ cursor: first.cursor }), /belongs to another list/);
    await assert.rejects(ask({ order: 'latest' }), { code: -32602 });
  });

  it('start from now', async () => {
    const { seen, cursor } = await ask({ cursor: 'now' });
    await site.pages({ d: '1' });
    assert.deepEqual([seen, (await ask({ cursor })).seen], [[], ['page d']]);
  });

  it('give changes of metadata only to those who ask and may read the page', async () => {
    const { cursor } = await ask({ cursor: 'now' });
    for (const id of ['a', 'a', 'secret']) await site.admin.call('wiki.setMeta', id, { state: ['draft'] });
    const { seen, changes } = await ask({ cursor, meta: true });
    assert.deepEqual(
      [seen, changes[0].revision, changes[0].author],
      [['meta a'], await reader.revision('a'), 'admin'],
    );
    assert.deepEqual((await ask({ cursor })).seen, []);
    assert.deepEqual((await ask({ order: 'newest', limit: 1 })).seen, ['page c']);

    await saveMarker(site);
    const hasMeta = async (path) => /"meta"/.test(await readUntilMarker(await reader.fetch(path)));
    assert.deepEqual(
      [
        await hasMeta('/changes?cursor=&meta=1'),
        await hasMeta('/changes?cursor='),
        await hasMeta('/feed.php'),
      ],
      [true, false, false],
    );
  });
});
