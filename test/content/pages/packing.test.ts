import fc from 'fast-check';
import assert from 'node:assert/strict';
import { pack, unpack } from '../../../src/content/pages/history/packing.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';

const line = fc.oneof(
  fc.constantFrom(
    '',
    'a',
    'ä',
    '😀',
    'the same line, again and again\n',
    'x'.repeat(1500),
    range(600).join(' '),
  ),
  fc.string({ unit: 'grapheme', maxLength: 40 }),
);
const lines = fc.array(line, { maxLength: 12 });
const edit = fc.tuple(fc.nat(12), fc.nat(3), fc.array(line, { maxLength: 3 }), fc.boolean());

describe('packing a text', () => {
  it('gives it back through any chain of edits and moves', async () => {
    const property = async (first, edits) => {
      const chain = [];
      let now = first;
      for (const [at, removed, added, isTurned] of edits) {
        const edited = now.toSpliced(at, removed, ...added);
        now = isTurned ? edited.toReversed() : edited;
        const before = chain.at(-1)?.later ?? first.join('');
        chain.push({ ...(await pack(before, now.join(''), 0)), text: before, later: now.join('') });
        const base = Buffer.from(chain.at(-1).chain > 0 ? now.join('') : '');
        for (const [start, { text }] of chain.entries())
          assert.equal(
            (
              await unpack(
                chain.slice(start).map(({ bytes }) => bytes),
                base,
              )
            ).toString(),
            text,
          );
      }
    };
    await fc.assert(fc.asyncProperty(lines, fc.array(edit, { maxLength: 6 }), property), seeded(200));
  });

  it('keeps little more than what changed, wherever that is', async () => {
    const old = range(5000).map((n) => `line ${n * 7919}\n`);
    const later = [...old.slice(2500), 'new\n', ...old.slice(1, 2500)].toSpliced(4000, 1, 'changed\n');
    const { bytes, chain } = await pack(old.join(''), later.join(''), 0);
    assert.deepEqual([bytes.length < 80, chain], [true, 1]);
  });

  it('refuses a base that is not the one it was packed against', async () => {
    const { bytes } = await pack('a text that is long enough to be shared', 'a text that is long enough', 0);
    await assert.rejects(unpack([bytes], Buffer.from('a test that is long enough')), /checksum is wrong/);
    await assert.rejects(unpack([bytes], Buffer.from('a text')), /needs more than its base has/);
  });
});
