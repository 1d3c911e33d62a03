import assert from 'node:assert/strict';
import { assertSinceThen } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('locks', () => {
  const site = useWiki({ trustedProxies: 'loopback' });
  let holder, other;
  beforeEach(async () => {
    [holder, other] = [await site.user('holder'), await site.user('other')];
    await site.pages({ held: 'text', free: 'text' });
    await holder.call('core.lockPages', ['held', 'planned']);
  });
  const assertHeld = (id) => assert.rejects(other.call('wiki.putPage', id, 'mine'), { code: 133 }, id);

  it('can be neither taken nor ended by someone else, even by trying to save', async () => {
    assert.deepEqual(await other.call('core.lockPages', ['held', 'free']), ['free']);
    assert.deepEqual(await other.call('core.unlockPages', ['held', 'free']), ['free']);
    for (let round = 0; round < 2; round++) await assertHeld('held');
  });

  it('end one by one, when their holder unlocks or saves', async () => {
    assert.deepEqual(await holder.call('core.unlockPages', ['held', 'free']), ['held']);
    await other.call('wiki.putPage', 'held', 'mine');
    await assertHeld('planned');
    await holder.call('wiki.putPage', 'planned', 'text');
    assert.equal(await other.call('wiki.putPage', 'planned', 'mine'), true);
  });

  it('can be broken by an administrator', async () => {
    assert.deepEqual(await site.admin.call('wiki.breakLocks', ['Held', 'free', 'held']), ['held']);
    assert.equal(await other.call('wiki.putPage', 'held', 'mine'), true);
    await assertHeld('planned');
  });

  it('last for lockSeconds, through a clean-up', async () => {
    const before = Date.now();
    assert.deepEqual(await holder.call('core.lockPages', ['held']), ['held']);
    await site.wiki.housekeeping.sweep();
    const { expires_at } = await site.wiki.database.reader('page_locks').where({ id: 'held' }).first();
    assertSinceThen(before, expires_at - 900_000);
  });

  it('are held by address for callers who are not signed in', async () => {
    await site.rules('* @ALL 2');
    const [here, there] = ['10.0.0.1', '10.0.0.2'].map((address) =>
      site.with({ 'X-Forwarded-For': address }),
    );
    await here.call('core.lockPages', ['free']);
    await assert.rejects(there.call('wiki.putPage', 'free', 'mine'), { code: 133 });
    assert.equal(await here.call('wiki.putPage', 'free', 'mine'), true);
  });

  it('are taken only on the pages that the caller may edit, and named by an id', async () => {
    await site.rules('readonly other 1');
    assert.deepEqual(await other.call('core.lockPages', ['readonly']), []);
    assert.deepEqual(await other.call('core.lockPages', ['readonly', '###', 'free']), ['free']);
  });

  it("stop someone else's move at either end, and end with the holder's own", async () => {
    await assert.rejects(other.call('wiki.movePage', 'held', 'elsewhere'), { code: 133 });
    await assert.rejects(other.call('wiki.movePage', 'free', 'planned'), { code: 133 });
    await holder.call('wiki.movePage', 'held', 'planned');
    for (const id of ['held', 'planned']) assert.equal(await other.call('wiki.putPage', id, 'mine'), true);
  });

  it('keep a move from rewriting the page, but do not stop metadata', async () => {
    await holder.call('wiki.putPage', 'linking', '[[free]]');
    await holder.call('core.lockPages', ['linking']);
    assert.deepEqual(await other.call('wiki.movePage', 'free', 'moved'), {
      id: 'moved',
      rewritten: [],
      skipped: ['linking'],
    });
    assert.equal(await other.call('wiki.setMeta', 'linking', { k: ['v'] }), true);
    await assertHeld('linking');
  });
});
