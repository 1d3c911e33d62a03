import assert from 'node:assert/strict';
import fc from 'fast-check';
import { cleanId } from '../../../src/foundation/ids/clean-id.js';
import { seeded } from '../../support/seed.js';

const usual = { foldAccents: true, slashSeparates: false, wordSeparator: '_' };

describe('cleaning ids', () => {
  const examples = {
    ' Release  Notes ': 'release_notes',
    '::Team;Plans/2030:': 'team:plans_2030',
    'x._:-y': 'x:y',
    '../../etc': 'etc',
    'v1..2 - final!': 'v1..2_-_final',
    'Müßiggang in Kraków': 'muessiggang_in_krakow',
    'Cafe\u0301': 'cafe',
    'Cœur Tiếng': 'cœur_tiếng',
    'Главная。頁': 'главная_頁',
    'evil\u202egnp.exe': 'evil_gnp.exe',
    '?!': '',
  };
  for (const [raw, id] of Object.entries(examples)) {
    it(`makes ${JSON.stringify(id)} of ${JSON.stringify(raw)}`, () => assert.equal(cleanId(raw, usual), id));
  }

  it('can keep accents and take slashes as separators', () => {
    assert.equal(
      cleanId('Cafe\u0301/Menü', { ...usual, foldAccents: false, slashSeparates: true }),
      'café:menü',
    );
  });

  it('gives ids that stay as they are, with no empty part and nothing that markup or a path reads', () => {
    const tricky = fc.constantFrom(...'aAeäÄßİΣ:;/._- \u0301\u0308\u0323\u0591\u037e\u212b<');
    const names = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: tricky }));
    const rules = fc.record({
      foldAccents: fc.boolean(),
      slashSeparates: fc.boolean(),
      wordSeparator: fc.constantFrom('_', '-', '.'),
    });
    fc.assert(
      fc.property(names, rules, (raw, chosen) => {
        const id = cleanId(raw, chosen);
        assert.equal(cleanId(id, chosen), id);
        assert.doesNotMatch(id, /(^|:)[:._-]|[:._-](:|$)|[\p{Cc} <>"'&/\\*%|#?]/u);
        assert.ok(!id.includes(chosen.wordSeparator.repeat(2)));
      }),
      seeded(5000),
    );
  });
});
