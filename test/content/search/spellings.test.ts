import fc from 'fast-check';
import assert from 'node:assert/strict';
import { TypedWord } from '../../../src/content/search/suggestions/typed-word.js';
import { slipsBetween, withoutAccents } from '../../../src/content/search/forgiving/spellings.js';
import { seeded } from '../../support/seed.js';

const letter = fc.constantFrom(...'abcdeжя');
const mistyped = fc
  .tuple(fc.string({ unit: letter, minLength: 4, maxLength: 14 }), fc.nat(), letter, fc.nat(3))
  .map(([word, place, other, kind]) => {
    const at = place % word.length;
    const [before, here, next, after] = [
      word.slice(0, at),
      word[at],
      word.charAt(at + 1),
      word.slice(at + 2),
    ];
    return [word, before + [next, other + next, here + other + next, next + here][kind] + after];
  });

describe('spellings', () => {
  it('lead from any one slip to the word', () => {
    fc.assert(
      fc.property(mistyped, ([word, typed]) => {
        assert.equal(slipsBetween(typed, word), Number(typed !== word));
        if (typed.length >= 4) assert.ok(new TypedWord(typed).distanceTo(word) < Infinity);
      }),
      seeded(2000),
    );
  });

  it('lose accents, but no sign that makes another letter', () => {
    assert.equal(withoutAccents('việt ελλάδα ёж שָׁלוֹם søster'), 'viet ελλαδα еж שלום soster');
    for (const word of ['がぎ', 'हिंदी', '한국']) assert.equal(withoutAccents(word), word);
  });
});
