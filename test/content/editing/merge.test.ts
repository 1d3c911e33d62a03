import assert from 'node:assert/strict';
import fc from 'fast-check';
import { merge } from '../../../src/content/editing/merge.js';
import { compareWithGit } from '../../support/merging.js';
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
    'an insertion that the other side made beside its change, once': ['a', 'aX', 'YX', 'YX'],
    'the same before the change': ['ab', 'aXb', 'aXY', 'aXY'],
    'a final line break that both added, once': ['a', 'a_', 'X_', 'X_'],
    'removals of neighbouring lines': ['abcd', 'acd', 'abd', 'ad'],
    'removals of neighbouring paragraphs': ['a_b_c_d', 'a_c_d', 'a_b_d', 'a_d'],
    'a longer paragraph and a new one after it': ['a_b', 'aX_b', 'a_Y_b', 'aX_Y_b'],
    'the same new paragraph, once': ['a_b_c', 'a_X_b_c', 'a_X_b_Y', 'a_X_b_Y'],
  };
  for (const [name, [base, one, other, merged]] of Object.entries(merges)) {
    it(`combines ${name}`, () => {
      for (const sides of [
        [one, other],
        [other, one],
      ])
        assert.deepEqual(merge(...[base, ...sides].map(lines)), { text: lines(merged) });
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
    'neighbouring changes that add a line alike': [['abc', 'aXZbc', 'aZYc'], 2, ['b', 'XZb', 'ZY']],
    'one line added at two places': [['abc', 'aXbc', 'abcX'], 2, ['bc', 'Xbc', 'bcX']],
    'one line moved to two places': [['abcde', 'cabde', 'abdec'], 1, ['abcde', 'cabde', 'abdec']],
    'a move of a removed line': [['abcde', 'bcdea', 'bcde'], 1, ['abcde', 'bcdea', 'bcde']],
  };
  for (const [name, [texts, line, parts]] of Object.entries(conflicts)) {
    it(`refuses ${name}`, () => {
      const [[start, one, other], [base, current, yours]] = [texts.map(lines), parts.map(lines)];
      const place = { line, base, reason: 'sameLines' };
      assert.deepEqual(merge(start, one, other).conflicts, [{ ...place, current, yours }]);
      assert.deepEqual(merge(start, other, one).conflicts, [{ ...place, current: yours, yours: current }]);
    });
  }

  it('keeps an edit outside a rewrite that is too large to compare line by line', () => {
    const text = (first, prefix) => [first, 'kept', ...range(1500).map((n) => prefix + n), 'end'].join('\n');
    assert.deepEqual(merge(text('a', 'old'), text('a', 'new'), text('b', 'old')), {
      text: text('b', 'new'),
    });
  });

  it('refuses two removals that would delete the page', () => {
    for (const end of ['', '\n'])
      assert.equal(merge(`a\nb${end}`, `a${end}`, `b${end}`).conflicts[0].reason, 'nothingLeft');
  });

  it('merges one line into thousands of changes around it', () => {
    const text = (line) => range(4000).map(line).join('\n');
    for (const own of [(n) => `line ${n}`, (n) => (n % 2 ? '' : `line ${n}`)]) {
      const current = (n) => (n % 2 ? own(n) : `changed ${n}`);
      const withMine = (line) => (n) => (n === 2001 ? 'mine' : line(n));
      assert.deepEqual(merge(text(own), text(current), text(withMine(own))), {
        text: text(withMine(current)),
      });
    }
  });

  it('merges beside thousands of moved lines', () => {
    const base = range(4000).map(String);
    const swapped = base.map((line, n) => (n % 4 < 2 ? base[n ^ 1] : line));
    const texts = [base, swapped, base.with(2003, 'mine')].map((lines) => lines.join('\n'));
    assert.deepEqual(merge(...texts), { text: swapped.with(2003, 'mine').join('\n') });
  });

  it('says so when it could not compare, and does not claim that both changed a line', () => {
    const text = (line) => range(4000).map(line).join('\n');
    const { conflicts } = merge(
      text((n) => n % 7),
      text((n) => (n * n) % 5),
      text((n) => (n === 2000 ? 'mine' : n % 7)),
    );
    assert.deepEqual(
      conflicts.map(({ reason }) => reason),
      ['tooDifferent'],
    );
  });

  it('agrees with git wherever both merge', async () => {
    const section = (n) => [
      `== Part ${n} ==`,
      '',
      `Text ${n}`,
      '<code>',
      `run ${n % 3}`,
      '</code>',
      '',
      '  * item',
    ];
    const pages = [range(6).flatMap(section), range(30).flatMap((n) => [`Paragraph ${n}`, ''])];
    const { both } = await compareWithGit(
      pages.map((page) => page.join('\n')),
      300,
    );
    assert.ok(both > 60, `only ${both} merged`);
  });

  it('gives the parts of a page with conflicts, of which each side is whole', () => {
    const { parts } = merge(...['abcdefg', 'XbcVefg', 'abcefY'].map(lines));
    assert.deepEqual(parts, [lines('Xbc'), { current: 'V', yours: undefined }, lines('efY')]);

    // Both add X, and one of them as part of the change that is disputed.
    assert.deepEqual(merge(...['abcd', 'YXbcd', 'aXbcdY'].map(lines)).parts, [
      { current: lines('YXbcd'), yours: lines('aXbcdY') },
    ]);

    const step = fc.constantFrom('', '.', '.', '.', 'X', '.X', 'Y.', 'YX', 'Z');
    const edit = fc
      .tuple(fc.array(step, { minLength: 5, maxLength: 5 }), fc.nat(9), fc.nat(9))
      .map(([steps, from, to]) => {
        const edited = steps.flatMap((own, n) => [...own].map((line) => line.replace('.', '') + n));
        edited.splice(to, 0, ...edited.splice(from, 1));
        return edited;
      });
    const check = (current, yours) => {
      const base = range(5).map(String);
      const { parts } = merge(...[base, current, yours].map((own) => [...own, 'end'].join('\n')));
      for (const [side, own] of Object.entries(parts ? { current, yours } : {})) {
        const chosen = parts.flatMap(
          (part) => (typeof part === 'string' ? part : part[side])?.split('\n') ?? [],
        );
        for (const line of parts.flatMap((part) => part[side]?.split('\n') ?? []))
          assert.equal(chosen.indexOf(line), chosen.lastIndexOf(line), line);
        const isRemoved = (line) => base.includes(line) && !(current.includes(line) && yours.includes(line));
        assert.deepEqual(
          own.filter((line) => !isRemoved(line) && !chosen.includes(line)),
          [],
        );
      }
    };
    fc.assert(fc.property(edit, edit, check), seeded(3000));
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
      if (theirSteps.every((step) => step === 'keep')) assert.equal(conflicts, undefined);
      if (conflicts) return;
      const survives = (line) => !base.includes(line) || (theirs.includes(line) && yours.includes(line));
      assert.deepEqual(
        merged.split('\n').sort(),
        [...new Set([...theirs, ...yours])].filter(survives).sort(),
      );
    };
    fc.assert(fc.property(edits, edits, check), seeded(3000));
  });
});
