import assert from 'node:assert/strict';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('a histogram that starts from the commonest words', () => {
  const site = useWiki();

  it('is that of all words, however the hidden pages would order them', async () => {
    const words = range(60).map((n) => ({ word: `word${100 + n}`, count: 1 + (n >> 1) }));
    const reader = await site.user('reader');
    await site.rules('secret reader 0');
    await site.pages({
      open: words.map(({ word, count }) => `${word} `.repeat(count)).join(''),
      secret: words
        .slice(0, 25)
        .map(({ word }, n) => `${word} hidden${n} `.repeat(50))
        .join(''),
    });
    const expected = words.toSorted((a, b) => b.count - a.count);
    for (const limit of [1, 7, 1000])
      assert.deepEqual(await reader.all('words', 'wiki.histogram', 1, 0, 3, '', { limit }), expected);
  });

  it('has the short words again after one that left them out', async () => {
    await site.pages({ page: 'où où où été été étés' });
    const words = async (minlen) =>
      (await site.admin.call('wiki.histogram', 1, 0, minlen)).words.map(({ word }) => word);
    assert.deepEqual(await words(4), ['étés']);
    assert.deepEqual(await words(3), ['été', 'étés']);
    assert.deepEqual(await words(-5), ['où', 'été', 'étés']);
    assert.deepEqual(await words(2 ** 40), []);
  });
});
