import assert from 'node:assert/strict';
import { useWiki } from '../../support/wiki.js';

describe('the word index', () => {
  const site = useWiki();
  const found = async (query, options = {}) =>
    (await site.admin.all('hits', 'wiki.search', query, options)).map((hit) => hit.id).sort();

  beforeEach(() =>
    site.pages({
      'fruit:apple': 'Apple apple APPLE pie, côte',
      'fruit:pear': 'pear pie, cote <script>',
      fruitless: 'apple pear ox',
    }),
  );

  it('finds pages with all the words, in any letter case', async () => {
    assert.deepEqual(await found('APPLE'), ['fruit:apple', 'fruitless']);
    assert.deepEqual(await found('apple pie'), ['fruit:apple']);
    assert.deepEqual(await found('apple absent'), []);
    assert.deepEqual(await found(' '), []);
  });

  it('keeps accents apart, however they are composed', async () => {
    assert.deepEqual(await found('co\u0302te'), ['fruit:apple']);
    assert.deepEqual(await found('cote'), ['fruit:pear']);
  });

  it('reads a word across soft hyphens and word joiners, in pages and in queries', async () => {
    await site.pages({ ship: 'Das Donau\u00addampf\u2060schiff fährt', plain: 'Donaudampfschiff' });
    for (const query of ['donaudampfschiff', 'Donaudampf\u00adschiff', 'donaud*'])
      assert.deepEqual(await found(query), ['plain', 'ship'], query);
    assert.deepEqual(await found('"das donaudampfschiff fährt"'), ['ship']);
    assert.deepEqual(await found('dampf'), []);
    const { hits } = await site.admin.call('wiki.search', 'donaudampfschiff fährt');
    assert.match(hits[0].snippet, /search_hit">Donaudampfschiff</);
  });

  it('narrows to a namespace and pages by cursor', async () => {
    assert.deepEqual(await found('apple', { namespace: 'Fruit' }), ['fruit:apple']);
    assert.deepEqual(await found('pie', { limit: 1 }), ['fruit:apple', 'fruit:pear']);
    assert.equal((await site.admin.call('wiki.search', 'pie', { limit: 1 })).total, 2);
  });

  it('escapes snippets', async () => {
    const { hits } = await site.admin.xml('wiki.search', 'cote');
    assert.match(hits[0].snippet, /&lt;script&gt;/);
  });

  it('counts occurrences, by falling count and then by word', async () => {
    const counts = async (...filter) =>
      (await site.admin.all('words', 'wiki.histogram', ...filter, '', { limit: 2 })).map(
        (w) => `${w.word} ${w.count}`,
      );
    assert.deepEqual(await counts(1, 0, 3), ['apple 4', 'pear 2', 'pie 2', 'cote 1', 'côte 1', 'script 1']);
    assert.deepEqual(await counts(2, 3, 4), ['pear 2']);
  });

  it('shows nothing to someone who may read nothing', async () => {
    assert.deepEqual(await site.anonymous.call('wiki.search', 'apple'), { total: 0, hits: [] });
    assert.deepEqual(await site.anonymous.call('wiki.histogram'), { words: [] });
  });

  it('forgets words that an edit or a deletion removed', async () => {
    await site.pages({ 'fruit:apple': 'cherry pie', fruitless: '' });
    assert.deepEqual(await found('apple'), []);
    assert.deepEqual(await found('cherry'), ['fruit:apple']);
    const { words } = await site.admin.call('wiki.histogram');
    assert.deepEqual(
      words.map((each) => each.word),
      ['pie', 'cherry', 'cote', 'pear', 'script'],
    );
  });

  it('saves and finds a word far longer than an index key', async () => {
    const word = 'я'.repeat(70_000);
    await site.pages({ long: `${word}a`, longer: `${word}b` });
    assert.deepEqual(await found(`${word}a`), ['long']);
  });

  it('refuses a query or a limit past the limits', async () => {
    const query = Array.from({ length: 65 }, (_, n) => `word${n}`).join(' ');
    await assert.rejects(site.admin.call('wiki.search', query), { message: /maxQueryTerms is 64/ });
    await assert.rejects(site.admin.call('wiki.search', 'pie', { limit: 10_001 }), { message: /maxResults/ });
  });
});
