import assert from 'node:assert/strict';
import { applyPatch } from 'diff';
import fc from 'fast-check';
import { twoEdits } from '../../support/edits.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('a diff', () => {
  const site = useWiki();
  async function diffOf(before, after) {
    await site.pages({ page: before });
    const from = await site.admin.revision('page');
    await site.pages({ page: after });
    return site.admin.call('wiki.diff', 'page', from);
  }

  it('turns the one text into the other', async () => {
    const page = range(40)
      .map((n) => (n % 3 ? `line ${n % 25}` : ''))
      .join('\n');
    const check = async ([, before, after]) =>
      assert.equal(applyPatch(before, await diffOf(before, after)), after);
    await fc.assert(fc.asyncProperty(twoEdits([page, `${page}end`]), check), seeded(60));
  });

  it('shows only what changed, also among thousands of changes', async () => {
    const text = (line) => range(6000).map(line).join('\n');
    const diff = await diffOf(
      text(String),
      text((n) => (n % 2 ? n : `new ${n}`)),
    );
    assert.equal(diff.match(/^-\d/gm).length, 3000);
  });
});
