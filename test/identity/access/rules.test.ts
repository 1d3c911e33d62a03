import assert from 'node:assert/strict';
import { eventually } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('access rules', () => {
  const site = useWiki();
  let member;
  beforeEach(async () => (member = await site.user('member', ['user', 'ops'])));
  const levels = (...ids) => Promise.all(ids.map((id) => member.call('core.aclCheck', id)));

  it('lets the most specific scope decide, and there the highest level', async () => {
    await site.rules('a:* @ALL 0', 'a:b:* @ops 1', 'a:b:* member 4', 'a:b:page @user 0', 'a_b:* @ALL 2');
    assert.deepEqual(await levels('a', 'a:x', 'a:b:c:d', 'a:b:page', 'axb:y', 'a:b:*'), [8, 0, 4, 0, 8, 4]);
  });

  it('fills in %USER% and %GROUP%', async () => {
    await site.rules('home:* @ALL 0', 'Home:%USER%:* %USER% 16', 'home:%GROUP%:* %GROUP% 1');
    assert.deepEqual(await levels('home:member:x', 'home:ops:x', 'home:other:x'), [16, 1, 0]);
  });

  it('cannot miss by the case of a scope or a name', async () => {
    await site.rules('Mixed:* MEMBER 0');
    assert.deepEqual(await levels('mixed:x'), [0]);
    assert.equal(await site.admin.call('plugin.acl.delAcl', 'MIXED:*', 'Member'), true);
    assert.equal(await site.admin.call('plugin.acl.delAcl', 'mixed:*', 'member'), false);
  });

  it('refuses what is no scope, subject or level', async () => {
    for (const rule of ['a* x 1', 'a:*:b x 1', '### x 1', '* ### 1', '* x 3', '* x 255']) {
      await assert.rejects(site.rules(rule), { code: -32602 }, rule);
    }
  });

  it('needs level 4 to create, and 2 to edit or delete', async () => {
    await site.rules('edit:* member 2');
    await site.pages({ 'edit:old': 'x' });
    await assert.rejects(member.call('wiki.putPage', 'edit:new', 'x'), { code: -32604, status: 403 });
    for (const text of ['y', '']) assert.equal(await member.call('wiki.putPage', 'edit:old', text), true);
  });

  it('takes effect on another server', async () => {
    const other = await startWiki({ database: site.database });
    const there = other.as('member', 'member-secret');
    assert.equal(await there.call('core.aclCheck', 'late'), 8);
    await site.rules('late member 0');
    await eventually(async () => (await there.call('core.aclCheck', 'late')) === 0);
    await other.stop();
  });

  describe('with apiUsers', () => {
    const closed = useWiki({ apiUsers: '@bots' });
    it('admits only those listed, and superusers', async () => {
      await closed.rules('* @ALL 1');
      await assert.rejects((await closed.user('person')).call('wiki.getPage', 'x'), {
        status: 403,
        message: /apiUsers/,
      });
      assert.equal((await closed.anonymous.fetch('/feed.php')).status, 401);
      for (const caller of [await closed.user('bot', ['bots']), closed.admin])
        assert.equal(await caller.call('wiki.getPage', 'x'), '');
    });
  });
});
