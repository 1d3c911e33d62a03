import fc from 'fast-check';
import assert from 'node:assert/strict';
import { decodeBlocks, SEGMENT_SIZE, sumWithin, updateBlock } from '../../../src/content/search/postings.js';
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
      fc.constantFrom('日', '😀', '𐐀', 'x'.repeat(101), range(5000).join(' ')),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.string({ unit: piece, maxLength: 30, size: 'max' }), (text) => {
        const expected = new Map();
        for (const word of wordsOf(text))
          if (!tokenizer.ignores(word)) expected.set(word, (expected.get(word) ?? 0) + 1);
        assert.deepEqual([...runSync(tokenizer.count(text))], [...expected]);
      }),
      seeded(300),
    );
  });

  it('keeps in a block what was last written for each page', () => {
    const offset = fc.constantFrom(0, 1, 127, 128, 129, 500, SEGMENT_SIZE - 1);
    const change = fc.tuple(offset, fc.constantFrom(0, 1, 127, 128, 20_000, 2 ** 29));
    const byKey = (pairs) => [...pairs].sort(([a], [b]) => a - b);
    fc.assert(
      fc.property(fc.array(fc.array(change)), (rounds) => {
        const expected = new Map();
        let postings = updateBlock(undefined, []);
        for (const round of rounds) {
          const changes = byKey(new Map(round.map(([at, count]) => [3 * SEGMENT_SIZE + at, count])));
          postings = updateBlock(postings, changes.flat());
          for (const [key, count] of changes) expected.set(key, count);
        }
        const { pages, counts } = decodeBlocks([{ segment: 3, postings }]);
        assert.deepEqual(
          Array.from(pages, (key, at) => [key, counts[at]]),
          byKey(expected).filter(([, count]) => count > 0),
        );
      }),
      seeded(300),
    );
  });

  it('adds up the counts of just the pages in a mask, which may end within the block', () => {
    const key = fc
      .constantFrom(0, 1, 127, 128, 129, 500, SEGMENT_SIZE - 1)
      .map((at) => 3 * SEGMENT_SIZE + at);
    const page = fc.tuple(
      key,
      fc.constantFrom(1, 127, 128, 20_000, 2 ** 29),
      fc.constantFrom(0, 1, 128, 255),
    );
    fc.assert(
      fc.property(fc.uniqueArray(page, { selector: ([each]) => each }), key, (pages, end) => {
        pages.sort(([a], [b]) => a - b);
        const mask = new Uint8Array(end);
        for (const [each, , level] of pages) mask[each] = level;
        const postings = updateBlock(
          undefined,
          pages.flatMap(([each, count]) => [each, count]),
        );
        assert.equal(
          sumWithin({ segment: 3, postings }, mask),
          pages.reduce((sum, [each, count, level]) => (each < end && level > 0 ? sum + count : sum), 0),
        );
      }),
      seeded(300),
    );
  });
});
