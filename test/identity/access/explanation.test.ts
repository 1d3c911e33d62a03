import assert from 'node:assert/strict';
import { useWiki } from '../../support/wiki.js';

describe('wiki.explainAccess', () => {
  const site = useWiki();

  it('names the rule that decides for each user', async () => {
    for (const [login, groups] of Object.entries({
      ann: ['user', 'board'],
      bob: ['user'],
      cat: ['user', 'board'],
      dan: ['guest'],
      eve: ['board'],
    }))
      await site.user(login, groups);
    await site.rules('board:* @user 0', 'board:* @board 8', 'board:pay cat 1', 'home:%USER%:* %USER% 16');
    await site.admin.call('plugin.acl.delAcl', '*', '@ALL');
    await site.admin.call('auth.updateUser', 'eve', { disabled: true });
    const why = ({ login, permission, reason, rule }) =>
      `${login} ${permission} ${rule ? `${rule.scope} ${rule.user}` : reason}`;
    assert.deepEqual(
      (await site.admin.all('users', 'wiki.explainAccess', 'Board:Pay', { limit: 4 })).map(why),
      [
        'admin 255 administrator',
        'ann 8 board:* @board',
        'bob 0 board:* @user',
        'cat 1 board:pay cat',
        'dan 0 no rule',
        'eve 0 suspended',
      ],
    );
    const { users, anonymous } = await site.admin.call('wiki.explainAccess', 'home:dan:a.png', {
      user: 'dan',
      kind: 'media',
    });
    assert.deepEqual(users.map(why), ['dan 16 home:%USER%:* %USER%']);
    assert.equal(anonymous.permission, 0);
    await assert.rejects(site.admin.call('wiki.explainAccess', 'a', { user: 'nobody' }), /nobody/);
  });
});
