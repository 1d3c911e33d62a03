import assert from 'node:assert/strict';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('saving pages', () => {
  const site = useWiki();
  const history = async (id) => (await site.admin.call('wiki.getRevisions', id)).revisions;

  it('gives back on each wire what was saved on the other', async () => {
    const text = ' <b>&amp; ]]> "é" 😀\n\ttabbed \\ ? \' -- \n';
    assert.equal(await site.admin.xml('wiki.putPage', 'wires:a', text, {}), true);
    assert.equal(await site.admin.call('wiki.getPage', 'wires:a'), text);
    assert.equal(await site.admin.call('wiki.putPage', 'wires:b', text), true);
    assert.equal(await site.admin.xml('wiki.getPage', 'wires:b'), text);
  });

  it('answers an empty text for a page or revision that does not exist', async () => {
    await site.pages({ there: 'text' });
    assert.equal(await site.admin.call('wiki.getPage', 'missing'), '');
    assert.equal(await site.admin.call('wiki.getPage', 'there', 12345), '');
  });

  it('cleans ids, and refuses one with nothing left', async () => {
    await site.admin.call('wiki.putPage', ':Team:Über uns', 'about');
    assert.equal(await site.admin.call('wiki.getPage', 'team:ueber_uns'), 'about');
    await assert.rejects(site.admin.call('wiki.putPage', '###', 'x'), { code: 131 });
  });

  it('keeps ids apart that a lax collation would equate', async () => {
    const pages = { việt: '1', viet: '2', ёлка: '3', елка: '4', '𠀀': '5', '𠀁': '6' };
    await site.pages(pages);
    for (const [id, text] of Object.entries(pages))
      assert.equal(await site.admin.call('wiki.getPage', id), text);
  });

  it('turns CRLF into LF, and adds no revision for a save that changes nothing', async () => {
    await site.admin.call('wiki.putPage', 'same', 'one\r\ntwo\r\n');
    await site.admin.call('wiki.putPage', 'same', 'one\ntwo\n', { sum: 'again' });
    assert.equal(await site.admin.call('wiki.getPage', 'same'), 'one\ntwo\n');
    assert.equal((await history('same')).length, 1);
  });

  it('records each change, newest first, and keeps every old text', async () => {
    await site.admin.call('wiki.putPage', 'story', 'né');
    await site.admin.call('wiki.putPage', 'story', 'longer', { sum: 'typo', minor: true });
    await site.admin.call('wiki.putPage', 'story', ' \n');
    assert.equal(await site.admin.call('wiki.getPage', 'story'), '');
    await site.admin.call('wiki.putPage', 'story', 'back');

    const revisions = await history('story');
    assert.deepEqual(
      revisions.map(({ type, summary, size, sizechange, author }) => [
        type,
        summary,
        size,
        sizechange,
        author,
      ]),
      [
        ['C', 'created', 4, 4, 'admin'],
        ['D', 'removed', 0, -6, 'admin'],
        ['e', 'typo', 6, 3, 'admin'],
        ['C', 'created', 3, 3, 'admin'],
      ],
    );
    const texts = await Promise.all(
      revisions.map((each) => site.admin.call('wiki.getPage', 'story', each.revision)),
    );
    assert.deepEqual(texts, ['back', '', 'longer', 'né']);
  });

  it('refuses to create an empty page', async () => {
    await assert.rejects(site.admin.call('wiki.putPage', 'blank', ''), { code: 132 });
    assert.deepEqual(await history('blank'), []);
  });

  it('gives every one of many simultaneous saves its own revision, on two servers', async () => {
    const other = await startWiki({ database: site.database });
    const texts = Array.from({ length: 24 }, (_, n) => `version ${n}`);
    await Promise.all(
      texts.map((text, n) => (n % 2 ? site : other).admin.call('wiki.putPage', 'busy', text)),
    );
    await other.stop();

    const revisions = await site.admin.all('revisions', 'wiki.getRevisions', 'busy', { limit: 7 });
    const stored = await Promise.all(
      revisions.map((each) => site.admin.call('wiki.getPage', 'busy', each.revision)),
    );
    assert.deepEqual(stored.toSorted(), texts.toSorted());
    assert.equal(await site.admin.call('wiki.getPage', 'busy'), stored[0]);
  });

  it("shows one server's save to the very next read on another", async () => {
    const other = await startWiki({ database: site.database });
    for (const word of ['firstword', 'secondword', 'thirdword']) {
      await site.admin.call('wiki.putPage', 'fresh', word);
      assert.equal(await other.admin.call('wiki.getPage', 'fresh'), word);
      assert.equal((await other.admin.call('wiki.search', word)).total, 1);
    }
    await other.stop();
  });

  it('stores a page of the largest size whole, and refuses one byte more', async () => {
    const text = "it's é \\ \n".repeat(400_000).slice(0, 3_000_000);
    const largest = text + 'x'.repeat(4 * 2 ** 20 - Buffer.byteLength(text));
    await site.admin.call('wiki.putPage', 'large', largest);
    await assert.rejects(site.admin.call('wiki.putPage', 'large', `${largest}x`), {
      message: /maxPageBytes/,
    });
    assert.ok((await site.admin.call('wiki.getPage', 'large')) === largest);
  });

  it('takes summaries, pages in one call and metadata up to their limits, and no more', async () => {
    const { admin } = await startWiki({ maxSummaryLength: 2, maxBatchCalls: 2, maxMetaValues: 2 });
    const calls = [
      ['maxSummaryLength', (ids) => ['wiki.putPage', 'a', 'text', { sum: ids.join('') }]],
      ['maxBatchCalls', (ids) => ['wiki.edit', ids.map((id) => ({ id, text: 'text' }))]],
      ['maxBatchCalls', (ids) => ['core.lockPages', ids]],
      ['maxMetaValues', ([first, ...rest]) => ['wiki.setMeta', 'a', { one: [first], other: rest }]],
    ];
    for (const [setting, callWith] of calls) {
      await assert.rejects(admin.call(...callWith(['a', 'b', 'c'])), { data: { setting, limit: 2 } });
      await admin.call(...callWith(['a', 'b']));
    }
  });

  it('refuses what no database could store, and stores nothing', async () => {
    await assert.rejects(site.admin.call('wiki.putPage', 'bad', 'a\0b'), { code: -32602, message: /NUL/ });
    await assert.rejects(site.admin.call('wiki.putPage', 'bad', 'a\ud800'), { message: /surrogate/ });
    await assert.rejects(site.admin.call('wiki.putPage', 'bad', 'a', { sum: '\0' }), {
      message: /options\.sum/,
    });
    await assert.rejects(site.admin.call('wiki.putPage', 'x'.repeat(256), 'a'), { message: /maxIdLength/ });
    assert.deepEqual(await history('bad'), []);
    assert.equal(await site.admin.call('wiki.putPage', '𠀀'.repeat(255), 'longest id'), true);
  });

  it("refuses a damaged cursor, and another page's", async () => {
    for (const text of ['one', 'two']) await site.pages({ story: text, busy: text });
    const { next } = await site.admin.call('wiki.getRevisions', 'story', { limit: 1 });
    for (const [id, cursor] of [
      ['story', next.slice(1)],
      ['story', 'nonsense'],
      ['busy', next],
    ]) {
      await assert.rejects(site.admin.call('wiki.getRevisions', id, { cursor }), {
        code: -32602,
        message: /cursor/,
      });
    }
  });
});
