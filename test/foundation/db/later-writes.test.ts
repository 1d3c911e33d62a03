import fc from 'fast-check';
import assert from 'node:assert/strict';
import { seeded } from '../../support/seed.js';
import { useWiki } from '../../support/wiki.js';

describe('writes that are sent together', () => {
  const site = useWiki();
  const stored = () =>
    site.wiki.database.reader('stored_settings').whereIn('name', ['a', 'b']).orderBy('name');

  it('store any text as it is', async () => {
    const unit = fc.oneof(
      fc.constantFrom(
        "'",
        "''",
        '"',
        '\\',
        '?',
        '$1',
        ';',
        '--',
        '/*',
        '\n',
        "'); delete from users; --",
        '😀',
      ),
      fc.string({ unit: 'grapheme', maxLength: 2 }),
    );
    const property = async (texts) => {
      const rows = texts.map((value, at) => ({ name: 'ab'[at], value }));
      await site.wiki.database.write(({ later }) => {
        for (const row of rows) later.insert('stored_settings', [row], { key: ['name'] });
      });
      assert.deepEqual(
        (await stored()).map((row) => ({ ...row })),
        rows,
      );
    };
    await fc.assert(
      fc.asyncProperty(fc.tuple(fc.string({ unit }), fc.string({ unit })), property),
      seeded(60),
    );
  });

  it('fail as one, and leave the other writes of their commit alone', async () => {
    const write = (...names) =>
      site.wiki.database.write(({ later }) => {
        for (const name of names) later.insert('stored_settings', [{ name, value: '1' }]);
      });
    const outcomes = await Promise.allSettled([write('a', 'a'), write('b')]);
    assert.deepEqual(
      outcomes.map(({ status }) => status),
      ['rejected', 'fulfilled'],
    );
    assert.deepEqual(
      (await stored()).map(({ name }) => name),
      ['b'],
    );
  });
});
