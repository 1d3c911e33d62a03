import assert from 'node:assert/strict';
import { stepClockBack } from '../../support/clock.js';
import { png } from '../../support/files.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('polling recent changes from the highest revision seen', () => {
  const site = useWiki();
  const since = async (method, revision) =>
    (await site.admin.call(method, revision)).map(({ name, id }) => name ?? id);
  async function runAhead() {
    await site.admin.json(
      range(300).map((id) => ({ jsonrpc: '2.0', id, method: 'core.appendPage', params: ['busy', 'x'] })),
    );
    return site.admin.revision('busy');
  }

  it('misses no later change, although that revision was ahead of the clock', async () => {
    await site.pages({ earlier: 'x', deleted: 'x' });
    const seen = await runAhead();
    await site.pages({ later: 'x', deleted: '' });
    await site.admin.upload('later.png', png('x'));
    assert.ok((await site.admin.revision('later')) < seen);
    for (const family of ['wiki.getRecentChanges', 'core.getRecentPageChanges']) {
      assert.deepEqual((await since(family, seen)).sort(), ['busy', 'deleted', 'later']);
      assert.deepEqual((await since(family, seen + 1)).sort(), ['deleted', 'later']);
    }
    assert.deepEqual(await since('wiki.getRecentMediaChanges', seen), ['later.png']);
    assert.deepEqual(await since('wiki.getRecentChanges', seen + 2), []);
  });

  it('misses none after the busy page has moved on', async () => {
    const seen = await runAhead();
    await site.pages({ later: 'x', busy: 'again' });
    assert.deepEqual(await since('wiki.getRecentChanges', seen + 1), ['later', 'busy']);
  });

  it('misses none after the clock has stepped back', async () => {
    await site.pages({ seen: 'x' });
    const seen = await site.admin.revision('seen');
    stepClockBack();
    await site.pages({ later: 'x' });
    await site.admin.upload('later.png', png('x'));
    for (const from of [seen - 60, seen]) {
      assert.deepEqual((await since('wiki.getRecentChanges', from)).sort(), ['later', 'seen']);
      assert.deepEqual(await since('core.getRecentMediaChanges', from), ['later.png']);
    }
    assert.deepEqual(await since('core.getRecentPageChanges', seen + 1), ['later']);
  });

  it("misses none from the server's time either", async () => {
    const time = await site.admin.call('dokuwiki.getTime');
    stepClockBack();
    await site.pages({ later: 'x' });
    assert.deepEqual(await since('wiki.getRecentChanges', time), ['later']);
  });
});
