import fc from 'fast-check';
import assert from 'node:assert/strict';
import { WordTable } from '../../../src/content/search/analysis/word-table.js';
import { Tokenizer, wordsOf } from '../../../src/content/search/analysis/tokenizer.js';
import { runSync } from '../../../src/foundation/base/steps.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';

describe('counting', () => {
  it('finds the same words as splitting does', () => {
    const tokenizer = new Tokenizer([]);
    const piece = fc.oneof(
      {
        weight: 30,
        arbitrary: fc.constantFrom('ab', 'É', 'ß', 'я', '7', '\u0301', '\u00ad', ' ', ' ', '’', '\n'),
      },
      fc.constantFrom('日', 'Ｖ', 'ﾊ', 'ﾟ', '😀', '𐐀', 'x'.repeat(101), range(5000).join(' ')),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.string({ unit: piece, maxLength: 30, size: 'max' }), (text) => {
        const expected = new Map();
        for (const word of wordsOf(text)) expected.set(word, (expected.get(word) ?? 0) + 1);
        const table = new WordTable(1);
        runSync(tokenizer.countInto(table, 0, text));
        assert.deepEqual(
          range(table.size).map((row) => [table.wordAt(row), table.get(row, 0)]),
          [...expected],
        );
      }),
      seeded(300),
    );
  });
});
