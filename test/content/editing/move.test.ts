import assert from 'node:assert/strict';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { png } from '../../support/files.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('moving', () => {
  const site = useWiki();
  const text = (id) => site.admin.call('wiki.getPage', id);
  const summaries = async (id) =>
    (await site.admin.call('core.getPageHistory', id)).map(({ summary }) => summary);
  afterEach(async () => assert.deepEqual((await checkWiki(site.wiki)).problems, []));

  it('rewrites every spelling of a link, and no other byte', async () => {
    const untouched = ' [[old_pages]] %%[[a:old page]]%% <code>[[a:old page]]</code> old page';
    await site.pages({
      'a:old page': '[[peer]] [[.sub:]] {{pic.png?20|x}} [[old page#top]] [[#top]] [[:root]] [[b:fixed]]',
      'a:peer': `[[ Old Page |old page]] [[.:old_page?do=x#y]]\n> [[:a;OLD PAGE]] (([[..:a:old_page]]))${untouched}`,
    });
    assert.deepEqual(await site.admin.call('wiki.movePage', 'a:old page', 'B:New'), {
      id: 'b:new',
      rewritten: ['a:peer'],
      skipped: [],
    });
    assert.equal(
      await text('a:peer'),
      `[[ b:new |old page]] [[b:new?do=x#y]]\n> [[:b:new|OLD PAGE]] (([[b:new]]))${untouched}`,
    );
    assert.equal(
      await text('b:new'),
      '[[a:peer]] [[:a:sub:]] {{a:pic.png?20|x}} [[new#top]] [[#top]] [[:root]] [[b:fixed]]',
    );
    assert.deepEqual(
      [await summaries('b:new'), await summaries('a:old_page')],
      [['moved from a:old_page', 'created'], ['moved to b:new']],
    );
    assert.deepEqual(await site.admin.call('core.getPageBackLinks', 'a:old_page'), []);
    assert.deepEqual(await site.admin.found('fixed'), ['b:new']);
  });

  it('keeps the wording of links', async () => {
    await site.pages({
      'page name': 'x',
      index: '[[Page Name]] [[Page Name?a=1| ]] [[page_name]]\n| [[Page Name]] |',
    });
    await site.admin.call('wiki.movePage', 'page name', 'ns:page name');
    assert.equal(
      await text('index'),
      '[[ns:Page Name]] [[ns:Page Name?a=1| ]] [[ns:page_name]]\n| [[ns:Page Name]] |',
    );
    assert.equal(await site.admin.xml('plugin.move.renamePage', 'ns:page name', 'other'), true);
    assert.equal(
      await text('index'),
      '[[:other|Page Name]] [[:other?a=1|Page Name]] [[:other]]\n| [[:other|Page Name]] |',
    );
  });

  it('leads the links of a text from before a move where they led then', async () => {
    await site.pages({ 'a:page': '[[peer]] {{pic.png}} [[a:page]]' });
    const first = await site.admin.revision('a:page');
    await site.admin.call('wiki.movePage', 'a:page', 'b:page');
    await site.pages({ 'b:page': '[[neighbour]]' });
    const second = await site.admin.revision('b:page');
    await site.admin.call('wiki.movePage', 'b:page', 'c:page');
    await site.admin.call('wiki.putPage', 'c:page', '[[own]]');
    const third = await site.admin.revision('c:page');
    await site.admin.call('wiki.putPage', 'c:page', 'pasted', { sum: 'moved from sandbox' });

    assert.match(await site.admin.call('wiki.getPageHTML', 'c:page', first), /data-wiki-id="a:peer"/);
    for (const [revision, expected] of [
      [first, '[[a:peer]] {{a:pic.png}} [[c:page]]'],
      [second, '[[b:neighbour]]'],
      [third, '[[own]]'],
    ]) {
      await site.admin.call('wiki.revert', 'c:page', revision);
      assert.equal(await text('c:page'), expected);
    }
  });

  it('follows links to a namespace, and can move back', async () => {
    await site.pages({ 'ns:start': 'x', 'c:index': '[[ns:]]' });
    await site.admin.call('wiki.movePage', 'ns:start', 'top');
    assert.equal(await text('c:index'), '[[:top]]');
    await site.admin.call('wiki.movePage', 'top', 'ns:start');
    assert.deepEqual([await text('c:index'), (await summaries('ns:start')).length], ['[[:ns:start]]', 3]);
  });

  it("refuses an existing target, and keeps a deleted one's history", async () => {
    await site.pages({ source: 'new', taken: 'old' });
    await assert.rejects(site.admin.call('wiki.movePage', 'source', 'taken'), { code: 137 });
    await assert.rejects(site.admin.call('wiki.movePage', 'absent', 'free'), { code: 121 });
    await site.pages({ taken: '' });
    const deletion = await site.admin.revision('taken');
    await site.admin.call('wiki.movePage', 'source', 'taken');
    assert.deepEqual(
      [await text('taken'), await summaries(`taken_deleted_${deletion}`)],
      ['new', ['removed', 'created']],
    );
  });

  it('drops only a history that says no more than where a page went, and sets aside under a free id', async () => {
    await site.pages({ a: 'text' });
    await site.admin.call('wiki.movePage', 'a', 'b');
    await site.admin.call('wiki.movePage', 'b', 'a');
    await site.admin.call('wiki.putPage', 'b', 'precious');
    await site.admin.call('wiki.putPage', 'b', '', { sum: 'moved to a' });
    const deletion = await site.admin.revision('b');
    await site.pages({ [`b_deleted_${deletion}`]: 'in the way' });
    await site.admin.call('wiki.movePage', 'a', 'b');
    const ids = (await site.admin.call('core.getRecentPageChanges')).map(({ id }) => id).sort();
    assert.deepEqual(ids, ['a', 'b', `b_deleted_${deletion}`, `b_deleted_${deletion + 1}`]);
    assert.deepEqual(await summaries(ids[3]), ['moved to a', 'created', 'moved to a']);
  });

  it('leaves alone what the caller may not edit, and does not name what they may not see', async () => {
    await site.pages({ mine: 'x', open: '[[mine]]', readonly: '[[mine]]', hidden: '[[mine]]' });
    await site.rules('readonly mover 1', 'hidden mover 0');
    const mover = await site.user('mover');
    assert.deepEqual(await mover.call('wiki.movePage', 'mine', 'moved'), {
      id: 'moved',
      rewritten: ['open'],
      skipped: ['readonly'],
    });
    assert.deepEqual(
      [await text('open'), await text('readonly'), await text('hidden')],
      ['[[moved]]', '[[mine]]', '[[mine]]'],
    );
  });

  it('rewrites a page only for a credential that may write, at the level to edit', async () => {
    await site.admin.upload('a.png', png('1'));
    await site.pages({ using: '{{a.png}}' });
    await site.rules('* mover 16', 'using mover 2');
    const mover = await site.user('mover');
    assert.deepEqual((await mover.call('wiki.moveMedia', 'a.png', 'b.png')).rewritten, ['using']);
    const mediaOnly = await site.bearer(mover, { scopes: ['read', 'media'] });
    assert.deepEqual((await mediaOnly.call('wiki.moveMedia', 'b.png', 'c.png')).skipped, ['using']);
    assert.equal(await text('using'), '{{b.png}}');
  });

  it('needs the scope to read, and names nothing without it', async () => {
    await site.pages({ page: 'x', linking: '[[page]] {{a.png}}' });
    await site.admin.upload('a.png', png('1'));
    const blind = await site.bearer(site.admin, { scopes: ['write', 'media'] });
    for (const call of [
      ['wiki.movePage', 'page', 'open'],
      ['wiki.moveMedia', 'a.png', 'open.png'],
    ])
      await assert.rejects(blind.call(...call), { status: 403, message: /lacks the "read" scope$/ });
    assert.equal(await text('linking'), '[[page]] {{a.png}}');
  });

  it('names the page that its new links would make too large, and moves nothing', async () => {
    const small = await startWiki({ maxPageBytes: 2000 });
    await small.pages({ a: 'x', full: '[[a]]'.repeat(400) });
    await assert.rejects(small.admin.call('wiki.movePage', 'a', 'longer'), {
      message: /the page full would have 4000 bytes; nothing was moved \(maxPageBytes is 2000\)/,
    });
    assert.equal(await small.admin.call('wiki.getPage', 'a'), 'x');
  });

  it('keeps hidden ids out of summaries that a plugin has changed, and still leads on', async () => {
    site.wiki.events.on('COMMON_WIKIPAGE_SAVE', 'BEFORE', ({ data }) => (data.summary += ' [checked]'));
    await site.pages({ plan: 'x' });
    await site.admin.call('wiki.movePage', 'plan', 'vault:layoffs');
    assert.deepEqual(await summaries('plan'), ['moved away [checked]']);
    assert.equal((await site.admin.call('wiki.view', 'plan')).id, 'vault:layoffs');
  });

  it("moves a file onto no other file, and keeps a deleted one's history", async () => {
    for (const id of ['a.png', 'b.png']) await site.admin.upload(id, png(id));
    await assert.rejects(site.admin.call('wiki.moveMedia', 'a.png', 'b.png'), { code: 137 });
    await assert.rejects(site.admin.call('wiki.moveMedia', 'absent.png', 'c.png'), { code: 221 });
    await assert.rejects(site.admin.call('wiki.moveMedia', 'a.png', 'a.exe'), {
      message: /extension is forbidden/,
    });
    await site.admin.call('core.deleteMedia', 'b.png');
    const [deletion, creation] = await site.admin.call('core.getMediaHistory', 'b.png');
    await site.admin.call('wiki.moveMedia', 'a.png', 'b.png');
    assert.deepEqual(
      [
        await site.admin.download('b.png'),
        await site.admin.download(`b.png_deleted_${deletion.revision}`, creation.revision),
      ],
      [png('a.png'), png('b.png')],
    );
  });

  it('moves a file with its history and its uses', async () => {
    for (const filling of ['1', '2']) await site.admin.upload('m:a.png', png(filling));
    await site.pages({ 'm:page': '{{ a.png?20|a.png}} [[a.png|{{:m:A.png}}]]' });
    await assert.rejects(site.admin.call('wiki.moveMedia', 'm:a.png', 'm:a.svg'), { code: 236 });
    assert.deepEqual((await site.admin.call('wiki.moveMedia', 'm:a.png', 'n:b.png')).rewritten, ['m:page']);
    assert.equal(await text('m:page'), '{{ n:b.png?20|a.png}} [[a.png|{{:n:b.png}}]]');
    const history = await site.admin.call('core.getMediaHistory', 'n:b.png');
    assert.deepEqual(
      [await site.admin.download('n:b.png'), await site.admin.download('n:b.png', history[2].revision)],
      [png('2'), png('1')],
    );
    await assert.rejects(site.admin.download('m:a.png'), { code: 221 });
    assert.deepEqual(
      [history[0], ...(await site.admin.call('core.getMediaHistory', 'm:a.png'))].map(
        ({ type, summary }) => `${type} ${summary}`,
      ),
      ['E moved from m:a.png', 'D moved to n:b.png'],
    );
  });
});
