import assert from 'node:assert/strict';
import { secretsMatch } from '../../../src/foundation/base/secrets.js';

describe('comparing secrets', () => {
  it('accepts only the very same text, whatever the lengths', () => {
    const texts = ['', 's', 'secre', 'secret', 'secreT', 'secret\0', 'secrets', 'secré', 'sécret'];
    for (const a of texts) for (const b of texts) assert.equal(secretsMatch(a, b), a === b, `${a} and ${b}`);
  });
});
