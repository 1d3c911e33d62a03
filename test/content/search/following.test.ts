import fc from 'fast-check';
import assert from 'node:assert/strict';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

const WORDS = ['plan', 'plant', 'planet', 'plán', 'plain', 'orbit'];
const IDS = ['a', 'b', 'secret:c', 'secret:d'];
const words = fc
  .array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 4 })
  .map((some) => some.join(' '));
const text = fc
  .tuple(words, words, fc.constantFrom(...IDS), words)
  .map(([title, body, target, label]) => `== ${title} ==\n${body} [[:${target}|${label}]]`);
const edits = fc.array(fc.tuple(fc.constantFrom(...IDS), fc.oneof(text, text, fc.constant(''))), {
  maxLength: 6,
});

async function answersOf(caller) {
  const answers = [];
  for (const query of ['pla', 'plan', 'plnat orbit', 'pla*'])
    answers.push(await caller.call('wiki.search', query, { forgiving: true }), await caller.found(query));
  return answers;
}

describe('a process that has searched before', () => {
  let writer, warm;
  beforeEach(async () => {
    writer = await startWiki();
    warm = await startWiki({ database: writer.database });
  });

  it('answers as one without caches does, whatever another saves meanwhile', async () => {
    const cold = await startWiki({ database: writer.database, cacheBytes: 1 });
    await writer.user('reader');
    await writer.rules('secret:* reader 0');
    const pairs = [
      [warm.admin, cold.admin],
      [warm.as('reader', 'reader-secret'), cold.as('reader', 'reader-secret')],
    ];
    const save = async (some) => {
      for (const [id, written] of some)
        if (written || (await writer.admin.call('wiki.getPage', id))) await writer.pages({ [id]: written });
    };
    const round = async (some) => {
      await Promise.all([save(some), answersOf(warm.admin)]);
      for (const [cached, fresh] of pairs) assert.deepEqual(await answersOf(cached), await answersOf(fresh));
    };
    // The wiki carries over from round to round, so a failing round cannot be shrunk.
    await fc.assert(fc.asyncProperty(edits, round), { ...seeded(15), endOnFailure: true });
  });

  it('keeps the postings that a save does not touch, and patches the others', async () => {
    await writer.pages({ a: 'orbit plan', b: 'plan' });
    assert.deepEqual((await warm.admin.found('orbit OR plan')).sort(), ['a', 'b']);
    await writer.pages({ b: 'orbit' });
    // Only a cache can answer now.
    await writer.wiki.database.writer('index_postings').delete();
    assert.deepEqual(await warm.admin.found('plan'), ['a']);
    assert.deepEqual((await warm.admin.found('orbit')).sort(), ['a', 'b']);
  });

  it('starts afresh after a change that the log does not hold', async () => {
    await writer.pages({ a: 'orbit' });
    assert.deepEqual(await warm.admin.found('orbit'), ['a']);
    await writer.pages({ b: 'orbit' });
    await writer.wiki.database.writer('index_log').delete();
    await writer.pages({ c: `orbit ${range(9).join(' ')}` });
    assert.deepEqual((await warm.admin.found('orbit')).sort(), ['a', 'b', 'c']);
  });
});
