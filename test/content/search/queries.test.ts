import assert from 'node:assert/strict';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('queries', () => {
  const site = useWiki({ maxWildcardWords: 20 });
  beforeEach(async () => {
    await site.pages({
      'a:one': '== Red fox ==\nquick brown fox, Straße',
      'a:b:two': 'brown quick dog {{tag>pets "good dogs"}}',
      three: 'fox and dog: 東京都の天気 ภาษาไทย note:this',
      many: range(30)
        .map((n) => `wild${n}`)
        .join(' '),
    });
    await site.admin.call('wiki.setMeta', 'three', { Status: ['on', 'in-progress'] });
  });

  const examples = {
    'fox dog': 'three',
    'quick dog OR red': 'a:b:two a:one',
    'quick (dog|red) -pets': 'a:one',
    '-(fox OR wild1)': 'a:b:two',
    '"quick brown"': 'a:one',
    'brown -"quick brown"': 'a:b:two',
    'qui* *own *trass*': 'a:one',
    STRASSE: 'a:one',
    'brown @a:b': 'a:b:two',
    'brown ns:a ^a:b': 'a:one',
    'fox -ns:a': 'three',
    '((fox "dog': 'three',
    'dog) the': 'a:b:two three',
    'the and': '',
    京都: 'three',
    都京: '',
    ไทย: 'three',
    'title:fox OR subject:pets': 'a:b:two a:one',
    'title:quick': '',
    'subject:"good dogs" subject:pe*': 'a:b:two',
    'status:on STATUS:in-progress': 'three',
    'dog -status:on creator:admin': 'a:b:two',
    'note:this': 'three',
  };
  for (const [query, ids] of Object.entries(examples)) {
    it(`finds [${ids}] for ${query}`, async () =>
      assert.equal((await site.admin.found(query)).join(' '), ids));
  }

  it('puts a match in the title first, with its snippet marked', async () => {
    await site.pages({ often: 'fox fox fox fox <b>' });
    const { hits } = await site.admin.call('wiki.search', 'fox');
    assert.deepEqual([hits[0].id, hits[0].title], ['a:one', 'Red fox']);
    assert.equal(hits[1].snippet, `${'<strong class="search_hit">fox</strong> '.repeat(4)}&lt;b&gt;`);
    assert.match((await site.admin.call('wiki.search', 'strasse')).hits[0].snippet, />Straße</);
  });

  it('says when a wildcard is too broad or a query too deep', async () => {
    await assert.rejects(site.admin.found('wild*'), { message: /wild\* is too broad.*maxWildcardWords/ });
    await assert.rejects(site.admin.found(`${'('.repeat(65)}fox`), { message: /maxNesting/ });
  });

  it('marks a hit for one term of very many words', async () => {
    const roomy = await startWiki({ maxQueryTerms: 1000 });
    await roomy.pages({ day: '日' });
    const { hits } = await roomy.admin.call('wiki.search', '日^'.repeat(40_000));
    assert.equal(hits[0].snippet, '<strong class="search_hit">日</strong>');
  });

  it('gives scores that do not depend on pages the caller cannot read', async () => {
    await site.rules('secret:* @user 0');
    const reader = await site.user('reader');
    const before = await reader.call('wiki.search', 'fox OR plan:x');
    await site.pages({ 'secret:page': '== fox ==\nfox and much more' });
    await site.admin.call('wiki.setMeta', 'secret:page', { plan: ['x'] });
    assert.deepEqual(await reader.call('wiki.search', 'fox OR plan:x'), before);
  });
});

describe('metadata', () => {
  const site = useWiki();
  const lookup = (key, value) => site.admin.all('pages', 'wiki.lookupKey', key, value, { limit: 1 });
  beforeEach(async () => {
    await site.pages({ 'ns:doc': 'first', other: '== Other doc ==' });
    await site.admin.xml('wiki.setMeta', 'ns:doc', { topic: ['Côte', 'a_b'], constructor: 'single' });
    await (await site.user('helper')).call('wiki.putPage', 'ns:doc', '== Title ==\n[[next]] {{pic.png}}');
    await site.admin.call('wiki.setMeta', 'other', { topic: ['cote', 'axb', 'a_b'] });
  });

  it("holds what comes from the page, and callers' own values through later saves", async () => {
    assert.deepEqual(await site.admin.call('wiki.getMeta', 'ns:doc'), {
      title: ['Title'],
      links: ['ns:next'],
      media: ['ns:pic.png'],
      creator: ['admin'],
      contributors: ['admin', 'helper'],
      topic: ['Côte', 'a_b'],
      constructor: ['single'],
    });
  });

  it('looks values up whole or with wildcards, in any case', async () => {
    assert.deepEqual(await lookup('topic', 'côte'), ['ns:doc']);
    for (const pattern of ['a_b', '*te', 'C*', '*_*'])
      assert.deepEqual(await lookup('Topic', pattern), ['ns:doc', 'other'], pattern);
    assert.deepEqual(await lookup('topic', '*t'), []);
    assert.deepEqual((await site.admin.call('wiki.histogram', 2, 0, 1, 'topic')).words, [
      { word: 'a_b', count: 2 },
    ]);
  });

  it('removes a key, and refuses built-in and malformed ones', async () => {
    await site.admin.call('wiki.setMeta', 'other', { topic: [] });
    assert.deepEqual((await site.admin.call('wiki.getPages', 'topic')).pages, ['ns:doc']);
    for (const meta of [{ title: ['x'] }, { 'a b': ['x'] }, { k: ['x'.repeat(256)] }]) {
      await assert.rejects(site.admin.call('wiki.setMeta', 'other', meta), { code: -32602 });
    }
    await assert.rejects(site.admin.call('wiki.setMeta', 'absent', { k: ['x'] }), { code: 121 });
  });

  it('suggests by id and by title', async () => {
    const suggested = async (prefix) => (await site.admin.call('wiki.suggest', prefix)).map(({ id }) => id);
    assert.deepEqual(
      [await suggested('NS:'), await suggested('tit'), await suggested('doc'), await suggested('zz')],
      [['ns:doc'], ['ns:doc'], ['ns:doc', 'other'], []],
    );
  });
});
