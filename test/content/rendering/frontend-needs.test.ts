import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('what a frontend shows around a page', () => {
  const site = useWiki({ pageUrl: '/static/{path}/' });
  const view = (id, options = {}, caller = site.admin) => caller.call('wiki.view', id, options);

  it("links by the caller's own patterns, and leaves other callers' alone", async () => {
    await site.pages({ 'a:b': '[[c:d]] {{c:e.png}}' });
    const own = { pageUrl: '/mine?p={id}', mediaUrl: '/f/{path}"<' };
    const before = (await view('a:b')).html;
    assert.match(before, /href="\/static\/c\/d\/"/);
    for (const html of [
      (await view('a:b', own)).html,
      await site.admin.call('wiki.preview', 'a:b', '[[c:d]] {{c:e.png}}', own),
    ])
      assert.match(html, /href="\/mine\?p=c:d".*src="\/f\/c\/e.png&quot;&lt;"/s);
    assert.equal((await view('a:b')).html, before);
    await assert.rejects(view('a:b', { pageUrl: '/nothing' }), /\{id\} or \{path\}/);
  });

  it('names the nearest sidebar, logo and favicon that the caller may read', async () => {
    await site.pages({ sidebar: 'Top', 'a:sidebar': 'Near' });
    for (const id of ['wiki:logo.png', 'logo.png', 'wiki:favicon.png']) await site.admin.upload(id, png(id));
    const ann = await site.user('ann');
    await site.rules('a:sidebar ann 0', 'wiki:* ann 0');
    assert.deepEqual(
      [(await view('a:b:c')).sidebar, (await view('a:b:c', {}, ann)).sidebar, (await view('z')).sidebar],
      ['a:sidebar', 'sidebar', 'sidebar'],
    );
    const pictures = async (caller) => {
      const { logo, favicon } = await caller.call('wiki.getSiteInfo');
      return [logo, favicon];
    };
    assert.deepEqual(await pictures(site.admin), ['wiki:logo.png', 'wiki:favicon.png']);
    assert.deepEqual(await pictures(ann), ['logo.png', undefined]);
    assert.deepEqual(await pictures(site.anonymous), [undefined, undefined]);
  });

  it('tells a deleted page from a new one, and shows a page as it was at a time', async () => {
    await site.pages({ a: 'First' });
    const first = await site.admin.revision('a');
    await site.pages({ a: 'Second' });
    await site.pages({ a: '' });
    assert.equal((await view('a')).deleted.author, 'admin');
    assert.equal((await view('never')).deleted, undefined);
    assert.match((await view('a', { at: first })).html, /First/);
    await assert.rejects(view('a', { at: first - 1 }), /a did not exist at/);
  });

  it('finds a namespace for each language, and takes no department for one', async () => {
    await site.pages({ 'it:printers': 'Ink', 'hr:leave': 'Days', guide: 'Guide' });
    assert.deepEqual(await site.admin.call('wiki.getTranslations', 'guide'), []);
    await site.pages({ 'ar:guide': 'دليل', 'de:guide': 'Anleitung', 'de:other': 'Mehr', other: 'More' });
    await site.admin.call('wiki.setMeta', 'other', { lang: ['he'] });
    const languages = await Promise.all(['guide', 'ar:guide', 'it:printers', 'other'].map((id) => view(id)));
    assert.deepEqual(
      languages.map(({ language, direction }) => `${language} ${direction}`),
      ['en ltr', 'ar rtl', 'en ltr', 'he rtl'],
    );
    assert.deepEqual(await site.admin.call('wiki.getTranslations', 'de:other'), [
      { language: 'en', id: 'other', exists: true },
      { language: 'ar', id: 'ar:other', exists: false },
      { language: 'de', id: 'de:other', exists: true },
    ]);
    const ann = await site.user('ann');
    await site.rules('ar:* ann 0', 'de:other ann 0');
    assert.deepEqual(
      (await ann.call('wiki.getTranslations', 'other')).map(({ id, exists }) => `${id} ${exists}`),
      ['other true', 'de:other false'],
    );
  });

  it('takes the languages that are stated', async () => {
    const stated = await startWiki({ languages: ['it', 'pt-br'] });
    assert.deepEqual(
      (await stated.admin.call('wiki.getTranslations', 'it:a')).map(({ language }) => language),
      ['en', 'it', 'pt-BR'],
    );
  });

  it('previews a section with the definitions and footnotes of the rest, and shows only that section', async () => {
    const text =
      '# One\n\nFirst.\n\n## Two\n\nOld.\n\n## Three\n\nLast.\n\n[home]: https://example.org/\n[^n]: A note.\n';
    await site.admin.call('wiki.edit', [{ id: 'a', text, syntax: 'markdown' }]);
    const html = await site.admin.call('wiki.preview', 'a', '## Two\n\nSee [home] too.[^n]\n', {
      section: 'two',
    });
    assert.match(html, /href="https:\/\/example.org\/".*A note/s);
    assert.doesNotMatch(html, /First|Old|Last/);
  });

  it('says who holds a lock', async () => {
    const ann = await site.user('ann');
    assert.deepEqual(await ann.call('wiki.getLock', 'a'), { locked: false });
    await ann.call('core.lockPages', ['a']);
    const locks = [await ann.call('wiki.getLock', 'a'), await site.admin.call('wiki.getLock', 'a')];
    assert.deepEqual(
      locks.map(({ holder, own }) => [holder, own]),
      [
        ['ann', true],
        ['ann', false],
      ],
    );
  });

  for (const [method, from, to] of [
    ['wiki.movePage', 'a:old', 'b:new'],
    ['wiki.moveMedia', 'a:old.png', 'b:new.png'],
  ])
    it(`says what ${method} would do, and does nothing`, async () => {
      await site.admin.upload('a:old.png', png('a'));
      const uses = '[[a:old]] {{a:old.png}}';
      await site.pages({ 'a:old': 'Text', one: uses, two: uses, hidden: uses });
      const ann = await site.user('ann');
      await site.rules('* ann 16', 'two ann 1', 'hidden ann 0');
      const { cursor } = await site.admin.call('wiki.getChanges', { cursor: 'now' });
      const plan = await ann.call(method, from, to, { dryRun: true });
      assert.deepEqual(plan, { id: to, rewritten: ['one'], skipped: ['two'] });
      assert.deepEqual((await site.admin.call('wiki.getChanges', { cursor })).changes, []);
      assert.deepEqual(await ann.call(method, from, to), plan);
    });

  it('lists and suggests the files that the caller may read, and restores one', async () => {
    for (const id of ['a:p10.png', 'a:p2.png', 'a:sub:x.png', 'a:secret:p11.png'])
      await site.admin.upload(id, png(id));
    const ann = await site.user('ann');
    await site.rules('a:secret:* ann 0');
    const items = await ann.all('items', 'wiki.getTree', 'a', { kind: 'media', limit: 1 });
    assert.deepEqual(
      items.map(({ kind, id }) => `${kind} ${id}`),
      ['namespace a:sub', 'media a:p2.png', 'media a:p10.png'],
    );
    assert.equal(items[1].size, png('a:p2.png').length);
    assert.deepEqual(
      (await ann.call('wiki.suggest', 'p1', { kind: 'media' })).map(({ id }) => id),
      ['a:p10.png'],
    );
    await site.admin.call('core.deleteMedia', 'a:p2.png');
    await site.admin.call('wiki.revertMedia', 'a:p2.png', items[1].revision);
    assert.deepEqual(await ann.download('a:p2.png'), png('a:p2.png'));
  });
});
