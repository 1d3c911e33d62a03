import assert from 'node:assert/strict';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { withOutsideUsers } from '../../support/backend.js';
import { png } from '../../support/files.js';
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

  it('fills them in on either side alone, and with the @ written or not', async () => {
    await site.rules(
      '* @user 0',
      'a:%USER% @ops 1',
      'b %USER% 2',
      'c:%GROUP% member 4',
      'd @%GROUP% 8',
      'e:%GROUP%:%USER% @ALL 16',
    );
    assert.deepEqual(await levels('a:member', 'b', 'c:ops', 'd', 'e:user:member'), [1, 2, 4, 8, 16]);
    assert.deepEqual(await levels('a:other', 'c:other', 'e:ops:other'), [0, 0, 0]);
  });

  it('applies no rule with a placeholder to an anonymous caller', async () => {
    await site.rules('* @ALL 1', '* %USER% 16', '* %GROUP% 16', 'home:%USER%:* @ALL 16');
    for (const id of ['x', 'home:x', 'home:user:x'])
      assert.equal(await site.anonymous.call('core.aclCheck', id), 1, id);
  });

  it("gives a file its namespace's rules, and not those of a page with its id", async () => {
    await site.admin.upload('a:pic.png', png('p'));
    await site.rules('a:pic.png member 0', 'b:* member 0', 'b:pic.png member 16');
    assert.deepEqual(await member.download('a:pic.png'), png('p'));
    await assert.rejects(member.upload('b:pic.png', png('p')), { code: 236 });
  });

  it('gives nothing where no rule applies, and removes only the rule that is named', async () => {
    await site.rules('a @ops 2', 'a member 1', 'b @ops 4');
    assert.deepEqual(await levels('a', 'b', 'c'), [2, 4, 8]);
    for (const rule of ['a @ops', '* @user', '* @all'])
      assert.equal(await site.admin.call('plugin.acl.delAcl', ...rule.split(' ')), true);
    assert.deepEqual(await levels('a', 'b', 'c'), [1, 4, 0]);
  });

  it('stores each spelling of a scope and a subject as what it means, and no more', async () => {
    const spellings = [
      [' A:B:* ', ' @All ', 'a:b:* @ALL'],
      ['a/*', 'Allan', 'a:* allan'],
      ['a;*', '@Ops', 'a:* @ops'],
      [' * ', 'kim@example.org', '* kim_example.org'],
      [':a', '@%GROUP%', 'a @%GROUP%'],
    ];
    for (const [scope, subject, meant] of spellings) {
      const rule = await site.wiki.rules.set(LOCAL_OPERATOR, { scope, subject, level: 1 });
      assert.equal(`${rule.scope} ${rule.subject}`, meant);
    }
    for (const scope of ['', '###:*', 'a'.repeat(256), 'ä'.repeat(200)])
      await assert.rejects(site.admin.call('plugin.acl.addAcl', scope, 'x', 1), { code: -32602 }, scope);
  });

  it("lets no outside login pass for a group, or for someone else's namespace", async () => {
    const outside = await withOutsideUsers({
      admin: ['admin'],
      '@admin': ['guests'],
      '@user': [],
      '###': ['!!!'],
      lone: [],
    });
    await outside.rules('%USER%:* %USER% 16', '%GROUP%:* %GROUP% 16', 'open %USER% 1', 'guests @guests 2');
    const level = (login, id) => outside.as(login, 'any').call('core.aclCheck', id);
    assert.deepEqual(
      [await level('@admin', 'x'), await level('@user', 'x'), await level('@admin', 'guests')],
      [0, 0, 2],
    );
    assert.deepEqual(
      [await level('###', 'home:x'), await level('###', 'open'), await level('lone', 'lone:x')],
      [0, 1, 16],
    );
  });

  it('makes superusers of those that the setting names, by login, by group or all', async () => {
    const users = { kim: [], sam: ['ops'], ops: ['kim'], admin: ['admin'] };
    for (const [superusers, expected] of [
      [
        ['kim', '@ops'],
        ['kim', 'sam'],
      ],
      [['@ALL'], Object.keys(users)],
    ]) {
      const outside = await withOutsideUsers(users, { superusers });
      const callers = await Promise.all(
        Object.keys(users).map((login) => outside.as(login, 'any').call('core.whoAmI')),
      );
      assert.deepEqual(
        callers.filter(({ isadmin }) => isadmin).map(({ login }) => login),
        expected,
      );
    }
  });

  it("denies where a plugin's answer is no level, and never asks a plugin about the operator", async () => {
    const asked = [];
    site.wiki.events.on('AUTH_ACL_CHECK', 'AFTER', (event) => {
      asked.push(`${event.data.actor.user.login} ${event.data.kind} ${event.data.id}`);
      event.result = { text: '16', none: undefined, usual: event.result }[event.data.id];
    });
    assert.deepEqual(
      [...(await levels('text')), ...(await levels('none')), ...(await levels('usual'))],
      [0, 0, 8],
    );
    assert.equal(await site.wiki.access.level(LOCAL_OPERATOR, 'page', 'none'), 255);
    assert.deepEqual(asked, ['member page text', 'member page none', 'member page usual']);
  });

  it('asks about each id that a write touches, as a page or as a file', async () => {
    const asked = new Set();
    site.wiki.events.on('AUTH_ACL_CHECK', 'BEFORE', ({ data }) => asked.add(`${data.kind} ${data.id}`));
    await site.rules('* member 16');
    await member.call('wiki.putPage', 'a', 'text');
    await member.call('wiki.setMeta', 'a', { k: ['v'] });
    await member.call('wiki.movePage', 'a', 'b');
    await member.upload('a.png', png('p'));
    await member.call('wiki.moveMedia', 'a.png', 'b.png');
    await member.call('core.deleteMedia', 'b.png');
    assert.deepEqual([...asked], ['page a', 'page b', 'media a.png', 'media b.png']);
  });

  it('lets anonymous callers upload only where the rules say so, and otherwise asks them to sign in', async () => {
    await site.rules('open:* @ALL 8');
    assert.equal(await site.anonymous.upload('open:a.png', png('p')), true);
    await assert.rejects(site.anonymous.upload('a.png', png('p')), { status: 401 });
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
