import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Occurrences } from '../../../src/content/search/snippets/occurrences.js';
import {
  ANY_UTF8,
  mayHaveRareSpellings,
  USUAL_UTF8,
} from '../../../src/content/search/snippets/utf8-encoding.js';
import { wordsOf } from '../../../src/content/search/analysis/tokenizer.js';
import { seeded } from '../../support/seed.js';
import { useWiki } from '../../support/wiki.js';

const piece = fc.constantFrom(
  ...'a A é É я Я ß ss SS ſ İ i I Σ ς µ 𐐀 日 Ａ ａ ７ パ ﾊﾟ ハ 😀 7 ’ . _'.split(' '),
  ' ',
  ' ',
);
const text = (maxLength) => fc.string({ unit: piece, minLength: 1, maxLength, size: 'max' });

function matchesOf(occurrences, subject) {
  const found = [];
  for (let one, at = 0; (one = occurrences.next(subject, at)); at = one.end)
    found.push(subject.slice(one.start, one.end));
  return found;
}

describe('passages', () => {
  it('have the same matches in bytes as in characters', () => {
    const property = (typed, around, anyStart, anyEnd) => {
      const needles = wordsOf(typed).map((stem) => ({ stem, anyStart, anyEnd }));
      const page = `${around} ${typed.toUpperCase()}${around}${typed}`;
      const raw = Buffer.from(page).toString('latin1');
      const inBytes = matchesOf(
        new Occurrences(needles, mayHaveRareSpellings(raw) ? ANY_UTF8 : USUAL_UTF8),
        raw,
      );
      assert.deepEqual(
        inBytes.map((match) => Buffer.from(match, 'latin1').toString()),
        matchesOf(new Occurrences(needles), page),
      );
    };
    fc.assert(fc.property(text(3), text(12), fc.boolean(), fc.boolean(), property), seeded(500));
  });

  describe('far into a page', () => {
    const site = useWiki();

    for (const filler of ['word ', 'слово ', '言葉、', '😀 '])
      it(`are cut around their words among ${filler}`, async () => {
        const gap = filler.repeat(400);
        await site.pages({
          page: `== One ==\n${gap}kettle ${gap}\n== Two ==\n${gap}Kettle ${filler}teapot ${gap}`,
        });
        const [{ snippet, anchor }] = (await site.admin.call('wiki.search', 'kettle teapot')).hits;
        const shown = snippet.replace(/<strong class="search_hit">(\w+)<\/strong>/g, '[$1]');
        assert.deepEqual(
          [anchor, shown.replaceAll(/[^[\]…KT]*(\[\w+\]|…)/g, '$1')],
          ['two', '…[Kettle][teapot]…'],
        );
        assert.ok(shown.length > 180 && shown.length <= 206 && shown.isWellFormed(), shown);
        assert.ok(shown.indexOf('[') > 40 && shown.indexOf('[') <= 61, shown);
      });
  });
});
