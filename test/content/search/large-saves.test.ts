import assert from 'node:assert/strict';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { png } from '../../support/files.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const words = (prefix, count = 12_000) =>
  range(count)
    .map((n) => prefix + n)
    .join(' ');

describe('a save with very many words', () => {
  const site = useWiki();

  const assertSound = async ({ wiki }) => assert.deepEqual((await checkWiki(wiki)).problems, []);

  it('counts for moves and for deleting a file', async () => {
    await site.pages({ target: 'x', large: '{{dropped.png}}' });
    for (const id of ['used.png', 'dropped.png']) await site.admin.upload(id, png(id));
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
    await assertSound(site);
    await site.pages({ large: '' });
    assert.deepEqual(
      (await site.admin.call('wiki.histogram')).words.map(({ word }) => word),
      ['kept', 'old7'],
    );
    await assertSound(site);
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
    await assertSound(site);
  });
});
