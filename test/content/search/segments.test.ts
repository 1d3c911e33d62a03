import fc from 'fast-check';
import assert from 'node:assert/strict';
import { EntryTerms } from '../../../src/content/search/analysis/entry-terms.js';
import { similarWords } from '../../../src/content/search/forgiving/similar-words.js';
import { slipsBetween, withoutAccents } from '../../../src/content/search/forgiving/spellings.js';
import { intersect, unionOfAll, without } from '../../../src/content/search/query/page-sets.js';
import { MemoryIndex } from '../../../src/content/search/segments/memory-index.js';
import { Segment } from '../../../src/content/search/segments/segment.js';
import { KEYS_PER_RANGE } from '../../../src/content/search/storage/index-name.js';
import { runSync } from '../../../src/foundation/base/steps.js';
import { seeded } from '../../support/seed.js';

function add(index, key, serial, terms) {
  const entry = new EntryTerms();
  for (const [term, count, mark] of terms) entry.add(term, count, mark);
  runSync(index.add(key, serial, runSync(entry.pack())));
}

describe('segments', () => {
  it('keep what was last written for each page, through any merges', () => {
    const TERMS = ['a', 'ab', 'é', 'ｚ', '𐐀', 'x'.repeat(200)];
    const key = fc.constantFrom(
      1,
      2,
      63,
      64,
      65,
      8191,
      8192,
      KEYS_PER_RANGE - 1,
      KEYS_PER_RANGE,
      3 * KEYS_PER_RANGE,
    );
    const posting = fc.tuple(
      fc.constantFrom(...TERMS),
      fc.constantFrom(0, 1, 2, 63, 64, 2 ** 21),
      fc.constantFrom(0, 1, 128, 256, 2 ** 31 - 1),
    );
    const step = fc.oneof(
      {
        weight: 8,
        arbitrary: fc.record({ key, terms: fc.uniqueArray(posting, { selector: ([term]) => term }) }),
      },
      fc.record({ range: fc.nat(3) }),
    );
    const property = (steps, hidden, end) => {
      const [index, expected] = [new MemoryIndex(), new Map()];
      for (const [at, { key: page, terms, range }] of steps.entries()) {
        if (terms) add(index, page, at + 1, terms);
        if (terms) expected.set(page, terms);
        else index.setBase(range, runSync(Segment.of(runSync(index.mergeRange(range)).bytes)), at + 1);
      }
      const mask = new Uint8Array(end + 1).fill(255).fill(0, hidden, hidden + 1);
      for (const term of TERMS) {
        const { pages, counts, marks } = index.postings(term, mask);
        assert.deepEqual(
          Array.from(pages, (page, at) => [page, counts[at], marks[at]]),
          [...expected]
            .flatMap(([page, terms]) =>
              terms.flatMap(([own, ...rest]) => (own === term && mask[page] ? [[page, ...rest]] : [])),
            )
            .sort(([a], [b]) => a - b),
        );
      }
    };
    fc.assert(fc.property(fc.array(step, { maxLength: 60, size: 'max' }), key, key, property), seeded(200));
  });

  it('lead to just the words that are so many slips away, or that start so', () => {
    const word = fc.string({ unit: fc.constantFrom(...'aabéeæжз'), minLength: 1, maxLength: 6, size: 'max' });
    const property = (pages, written) => {
      const [index, typed] = [new MemoryIndex(), withoutAccents(written)];
      pages.forEach((words, at) =>
        add(
          index,
          at + 1,
          at + 1,
          words.map((one) => [one, 1]),
        ),
      );
      const all = [...new Set(pages.flat())].sort();
      const found = (likeness) => [...runSync(similarWords(index, typed, likeness)).keys()].sort();
      for (const slips of [0, 1])
        assert.deepEqual(
          found({ slips }),
          all.filter((one) => slipsBetween(typed, withoutAccents(one)) === slips),
        );
      for (const one of found({ slips: 2 })) assert.equal(slipsBetween(typed, withoutAccents(one)), 2);
      assert.deepEqual(
        found({ slips: 0, isStart: true }),
        all.filter((one) => withoutAccents(one).startsWith(typed)),
      );
    };
    const pages = fc.array(fc.uniqueArray(word, { maxLength: 60, size: 'max' }), { maxLength: 6 });
    fc.assert(fc.property(pages, word, property), seeded(300));
  });
});

describe('sets of pages', () => {
  it('are intersected, subtracted and joined rightly, whatever their sizes', () => {
    const set = fc
      .tuple(fc.constantFrom(0, 3, 100, 5000, 50_000), fc.integer({ min: 1, max: 7 }), fc.nat(20))
      .map(([length, step, first]) => Int32Array.from({ length }, (_, at) => first + step * at));
    const property = (a, b, c) => {
      const inB = new Set(b);
      assert.deepEqual(
        intersect(a, b),
        a.filter((key) => inB.has(key)),
      );
      assert.deepEqual(
        without(a, b),
        a.filter((key) => !inB.has(key)),
      );
      assert.deepEqual(unionOfAll([a, b, c]), Int32Array.from(new Set([...a, ...b, ...c])).sort());
    };
    fc.assert(fc.property(set, set, set, property), seeded(60));
  });
});
