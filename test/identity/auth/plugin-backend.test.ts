import assert from 'node:assert/strict';
import { withOutsideUsers } from '../../support/backend.js';
import { eventually } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

describe("a plugin's backend", () => {
  it('gives 503 while it fails, and is asked again afterwards', async () => {
    let isDown = true;
    const site = await withOutsideUsers({
      get kim() {
        return isDown ? assert.fail('down') : [];
      },
    });
    assert.equal(await site.as('kim', 'any').who(), 503);
    isDown = false;
    assert.equal(await site.as('kim', 'any').who(), 'kim');
  });

  it('is not asked about an empty, huge or damaged password, nor about such a login', async () => {
    const site = await withOutsideUsers({ kim: [], 'k\tim': [] });
    const pairs = [
      ['kim', 'any'],
      ['kim', ''],
      ['kim', 'x'.repeat(1025)],
      ['kim', 'a\0b'],
      ['k\tim', 'any'],
    ];
    assert.deepEqual(await Promise.all(pairs.map((pair) => site.as(...pair).who())), [
      'kim',
      401,
      401,
      401,
      401,
    ]);
  });

  it('is not asked about a query without a password', async () => {
    const site = await withOutsideUsers({ kim: [] });
    assert.equal((await site.anonymous.json([], '/jsonrpc/core.whoAmI?u=kim')).status, 401);
  });

  it('cannot take the place of a built-in one', async () => {
    const plugin = { name: 'builtin', setup: ({ addSignInBackend }) => addSignInBackend(assert.fail) };
    await assert.rejects(startWiki({}, { plugins: [plugin] }), /builtin is already defined/);
  });

  it('signs a user in under the login that it gives for them', async () => {
    const checkPassword = async (mail) => ({ login: mail.split('@')[0] });
    const site = await withOutsideUsers({ kim: [] }, {}, { checkPassword });
    assert.equal(await site.as('kim@example.org', 'any').who(), 'kim');
  });

  it("ends a user's rights and tokens when it drops them, and passes none to a namesake", async () => {
    const users = { admin: ['admin'], kim: ['user'] };
    const add = async ({ login, groups }) => Boolean((users[login] = groups));
    const site = await withOutsideUsers(users, {}, { add });
    const token = await site.bearer(site.as('kim', 'any'));
    assert.equal(await token.call('core.aclCheck', 'x'), 8);
    users.kim = [];
    await eventually(async () => (await token.call('core.aclCheck', 'x')) === 0, 10);
    delete users.kim;
    await eventually(async () => (await token.who()) === 401, 10);
    await assert.rejects(token.call('system.listMethods'), { status: 401 });
    const create = (user) =>
      site.admin.call('dokuwiki.createUser', { user, name: 'K', password: 'password' });
    assert.deepEqual([await create('kim'), await token.who()], [true, 401]);

    const kept = await site.bearer(site.as('kim', 'any'));
    assert.deepEqual([await create('kim'), await kept.who()], [false, 'kim']);
    for (const user of ['@admin', 'a\tb']) await assert.rejects(create(user), { code: 401 }, user);
  });

  const calls = {
    list: ['auth.listUsers'],
    count: ['auth.countUsers'],
    add: ['dokuwiki.createUser', { user: 'new', name: 'N', password: 'password' }],
    remove: ['plugin.usermanager.deleteUser', 'kim'],
    rename: ['auth.updateUser', 'kim', { login: 'lee' }],
    details: ['auth.updateUser', 'kim', { name: 'K' }],
    password: ['auth.updateUser', 'kim', { password: 'a new one' }],
    groups: ['auth.updateUser', 'kim', { groups: ['admin'] }],
  };
  async function refusedBy(methods) {
    const site = await withOutsideUsers({ admin: ['admin'], kim: [] }, {}, methods);
    const refused = [];
    for (const [ability, call] of Object.entries(calls))
      await site.admin.call(...call).catch(({ code }) => refused.push(code === -32004 ? ability : code));
    assert.deepEqual(
      await site.admin.call('auth.getAbilities'),
      Object.keys(calls).filter((name) => !refused.includes(name)),
    );
    return refused;
  }
  const nothing = async () => undefined;

  it('is asked for nothing that it has no method for', async () => {
    assert.deepEqual(await refusedBy({ update: nothing }), ['list', 'count', 'add', 'remove']);
    assert.deepEqual(await refusedBy({ list: nothing, add: nothing }), [
      'count',
      'remove',
      'rename',
      'details',
      'password',
      'groups',
    ]);
  });

  it('is asked for nothing that it says it lacks', async () => {
    const all = { list: nothing, count: nothing, add: nothing, remove: nothing, update: nothing };
    for (const lacking of Object.keys(calls))
      assert.deepEqual(
        await refusedBy({ ...all, lacks: (ability) => (ability === lacking ? 'no' : undefined) }),
        [lacking],
      );
  });
});
