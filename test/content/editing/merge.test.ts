import assert from 'node:assert/strict';
import fc from 'fast-check';
import { merge } from '../../../src/content/editing/merge.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';

/** Each letter is a line, and "_" an empty one. */
const lines = (letters) => [...letters].join('\n').replaceAll('_', '');

describe('merging two edits', () => {
  // The base, the two edits, and what comes of them.
  const merges = {
    'changes to neighbouring lines': ['abcd', 'aXcd', 'abYd', 'aXYd'],
    'an insertion before a changed line': ['abc', 'aXbc', 'aYc', 'aXYc'],
    'an insertion after a changed line': ['abc', 'abXc', 'aYc', 'aYXc'],
    'insertions at both ends': ['ab', 'Xab', 'abY', 'XabY'],
    'a removal beside a change': ['abcd', 'acd', 'abYd', 'aYd'],
    'several changes on each side': ['abcdefg', 'XbcdYfg', 'abVdefW', 'XbVdYfW'],
    'the same change on both sides, once': ['abcde', 'aXcde', 'aXcdY', 'aXcdY'],
    'the same insertion on both sides, once': ['abcd', 'aXbcd', 'aXbcY', 'aXbcY'],
    'the same removal on both sides, once': ['abcde', 'acde', 'acdY', 'acdY'],
  };
  for (const [name, [base, one, other, merged]] of Object.entries(merges)) {
    it(`combines ${name}`, () => {
      for (const sides of [
        [one, other],
        [other, one],
      ])
        assert.deepEqual(merge(...[base, ...sides].map(lines)), { text: lines(merged), conflicts: [] });
    });
  }

  // The base and the two edits; then where the conflict starts, and those three again as far as they conflict.
  const conflicts = {
    'different changes to one line': [['abc', 'aXc', 'aYc'], 2, ['b', 'X', 'Y']],
    'different insertions at one place': [['ab', 'aXb', 'aYb'], 2, ['', 'X', 'Y']],
    'different insertions at the end': [['a', 'aX', 'aY'], 2, ['', 'X', 'Y']],
    'a removal of a changed line': [['abc', 'ac', 'aYc'], 2, ['b', '', 'Y']],
    'a removal of a line that was emptied': [['abc', 'ac', 'a_c'], 2, ['b', '', '']],
    'an insertion among removed lines': [['abcd', 'ad', 'abYcd'], 2, ['bc', '', 'bYc']],
    'changes that overlap in part': [['abcde', 'aXXde', 'abYYe'], 2, ['bcd', 'XXd', 'bYY']],
    'two changes within a longer one': [['abcdefg', 'aXg', 'abYdZfg'], 2, ['bcdef', 'X', 'bYdZf']],
  };
  for (const [name, [texts, line, parts]] of Object.entries(conflicts)) {
    it(`refuses ${name}`, () => {
      const [[start, one, other], [base, current, yours]] = [texts.map(lines), parts.map(lines)];
      assert.deepEqual(merge(start, one, other).conflicts, [{ line, base, current, yours }]);
      assert.deepEqual(merge(start, other, one).conflicts, [{ line, base, current: yours, yours: current }]);
    });
  }

  it('keeps an edit outside a rewrite that is too large to compare line by line', () => {
    const text = (first, prefix) => [first, 'kept', ...range(1500).map((n) => prefix + n), 'end'].join('\n');
    assert.deepEqual(merge(text('a', 'old'), text('a', 'new'), text('b', 'old')), {
      text: text('b', 'new'),
      conflicts: [],
    });
  });

  it('merges without losing or inventing a line', () => {
    const edits = fc.array(fc.constantFrom('keep', 'keep', 'keep', 'drop', 'change', 'insert'), {
      minLength: 8,
      maxLength: 8,
    });
    const edited = (steps, side) =>
      steps.flatMap(
        (step, n) =>
          ({ keep: `${n}`, drop: [], change: `${side}${n}`, insert: [`${side}${n}`, `${n}`] })[step],
      );
    const check = (theirSteps, yourSteps) => {
      const [base, theirs, yours] = [
        range(8).map(String),
        edited(theirSteps, 't'),
        edited(yourSteps, 'y'),
      ].map((lines) => [...lines, 'end']);
      const { text: merged, conflicts } = merge(base.join('\n'), theirs.join('\n'), yours.join('\n'));
      if (theirSteps.every((step) => step === 'keep')) assert.deepEqual(conflicts, []);
      if (conflicts.length > 0) return;
      const survives = (line) => !base.includes(line) || (theirs.includes(line) && yours.includes(line));
      assert.deepEqual(
        merged.split('\n').sort(),
        [...new Set([...theirs, ...yours])].filter(survives).sort(),
      );
    };
    fc.assert(fc.property(edits, edits, check), seeded(3000));
  });
});
