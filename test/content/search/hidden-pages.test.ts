import fc from 'fast-check';
import assert from 'node:assert/strict';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

// More completions and near words than a search takes, so that which it takes matters.
const WORDS = [...'bcdfghjklmnpqrstvw'].flatMap((letter) => [
  `ca${letter}e`,
  `cá${letter}e`,
  `ca${letter}ing`,
  `ca${letter}ed`,
]);
const IDS = range(5).map((n) => `open:${WORDS[n * 9]}`);
const word = fc.constantFrom(...WORDS);
const words = (maxLength) => fc.array(word, { minLength: 1, maxLength }).map((some) => some.join(' '));
const text = fc
  .tuple(words(2), words(40), fc.constantFrom(...IDS), words(2))
  .map(([title, body, target, label]) => `== ${title} ==\n${body} [[${target}|${label}]]`);
const wildcard = fc.constantFrom('ca*', 'cab*', '*ed', '*af*', 'title:ca*');
const typed = fc.oneof(
  word,
  wildcard,
  fc.constantFrom('ca', 'cab', 'caxe', 'caxing', 'acbe', 'cabinng', 'cae'),
);
const query = fc.array(typed, { minLength: 1, maxLength: 3 }).map((some) => some.join(' '));

describe('pages that a reader may not see', () => {
  it('change no hit, score, snippet, correction, suggestion, count or fault', async () => {
    const limits = { maxWildcardWords: 12 };
    const [mixed, bare] = [await startWiki({ ...limits, hidePages: 'unlisted' }), await startWiki(limits)];
    const readers = [await mixed.user('reader'), await bare.user('reader')];
    await mixed.admin.call('plugin.acl.addAcl', 'secret:*', 'reader', 0);
    const answersOf = async (reader, written) =>
      JSON.stringify(
        await Promise.all(
          [
            reader.call('wiki.search', written, { forgiving: true }),
            reader.call('wiki.search', written),
            reader.call('wiki.suggest', written),
            reader.call('wiki.histogram', 1, 0, 3, '', { limit: 5 }),
          ].map((answer) => answer.catch(({ message }) => assert.match(message, /too broad/) ?? message)),
        ),
        (name, value) => (name === 'revision' ? undefined : value),
        1,
      );

    const round = async (id, open, hiddenId, hidden, queries) => {
      await mixed.pages({ [id]: open, [hiddenId]: hidden.repeat(9) });
      await bare.pages({ [id]: open });
      for (const each of queries)
        assert.equal(await answersOf(readers[0], each), await answersOf(readers[1], each), each);
    };
    const hiddenId = fc.constantFrom('secret:cabe', 'secret:caxing', 'unlisted:cab');
    // The wikis carry over from round to round, so a failing round cannot be shrunk.
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...IDS),
        text,
        hiddenId,
        text,
        fc.array(query, { minLength: 3, maxLength: 3 }),
        round,
      ),
      { ...seeded(30), endOnFailure: true },
    );
  });
});
