import assert from 'node:assert/strict';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { wikiwire } from '../../support/cli.js';
import { eventually } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('the Indexer', () => {
  const site = useWiki();

  it('splits text into folded words without stop words', async () => {
    assert.deepEqual(await site.wiki.indexer.tokenizer('The İzmir e\u0301te\u0301, ΟΔΟΣ a 7 日本x_y2'), [
      'izmir',
      'été',
      'οδοσ',
      '7',
      '日',
      '本',
      'y2',
    ]);
  });

  it('adds, looks up and deletes words and keys', async () => {
    const { indexer } = site.wiki;
    await site.pages({ doc: '== Head ==\nold' });
    await indexer.addMetaKeys('doc', 'colour', ['red']);
    await indexer.addPageWords('doc', 'fresh fresh words');
    assert.deepEqual(await indexer.lookup(['fre*', 'old']), { 'fre*': { doc: 2 }, old: {} });
    assert.deepEqual(
      [await indexer.lookupKey('colour', 'r*'), await indexer.getPages('title')],
      [['doc'], ['doc']],
    );
    assert.deepEqual(await indexer.histogram(2), [{ word: 'fresh', count: 2 }]);
    await indexer.deletePage('doc');
    assert.deepEqual([await indexer.histogram(), await indexer.getPages('colour')], [[], []]);
  });

  it('leaves a page that it changes a score and a snippet', async () => {
    await site.pages({ doc: 'old text' });
    const hit = async (query) => {
      const [{ score, snippet }] = (await site.admin.call('wiki.search', query)).hits;
      return [score > 0, snippet];
    };
    await site.wiki.indexer.addMetaKeys('doc', 'colour', 'red');
    assert.deepEqual(await hit('old'), [true, '<strong class="search_hit">old</strong> text']);
    await site.wiki.indexer.addPageWords('doc', 'fresh');
    assert.deepEqual(await hit('fresh'), [true, 'old text']);
  });

  it('is rebuilt by `wikiwire reindex`', async () => {
    await site.pages({ doc: 'old' });
    await site.wiki.indexer.addPageWords('doc', 'replaced');
    const { status, stderr } = await wikiwire(['reindex', '--database', site.database]);
    assert.deepEqual([status, stderr], [0, '']);
    assert.deepEqual(await site.admin.found('old'), ['doc']);
    assert.deepEqual(await site.wiki.database.reader('index_entries').where('generation', '<', 2), []);
  });

  it('rebuilds in the background for a new version, answers meanwhile, and loses no save', async () => {
    const first = await startWiki();
    await first.pages({ held: 'colour', edited: 'before colour', deleted: 'colour' });
    await first.stop();

    let release;
    const gate = new Promise((resolve) => (release = resolve));
    let isWaiting = false;
    const spelling = {
      name: 'spelling',
      setup({ on }) {
        on('INDEXER_VERSION_GET', 'BEFORE', ({ data }) => (data.spelling = 1));
        on('INDEXER_PAGE_ADD', 'BEFORE', ({ data }) => {
          data.body = data.body.replace('colour', 'color');
          if (data.page !== 'held') return undefined;
          isWaiting = true;
          return gate;
        });
      },
    };
    const second = await startWiki({ database: first.database }, { plugins: [spelling] });
    await eventually(() => isWaiting);
    await second.pages({ edited: 'after colour', deleted: '', added: 'colour' });
    assert.deepEqual(
      [await second.admin.found('colour'), await second.admin.found('after')],
      [['held'], ['edited']],
    );
    release();
    await eventually(() => second.wiki.rebuilder.isCurrent());
    assert.deepEqual(
      [await second.admin.found('color'), await second.admin.found('before')],
      [['added', 'edited', 'held'], []],
    );
    assert.deepEqual((await checkWiki(second.wiki)).problems, []);
    await second.stop();
  });
});
