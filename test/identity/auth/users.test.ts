import assert from 'node:assert/strict';
import { signedHeader } from '../../support/oauth.js';
import { ADMIN_PASSWORD, startWiki, useWiki } from '../../support/wiki.js';

describe('changing users', () => {
  const site = useWiki();
  const update = (login, changes) => site.admin.call('auth.updateUser', login, changes);
  const create = (account) =>
    site.admin.call('dokuwiki.createUser', { name: 'Name', password: 'password', ...account });

  /** Gives a function that tells who a password, a session and a token of a new user now sign in as. */
  async function credentialsOf(login) {
    const password = await site.user(login);
    const callers = [password, await site.session(login), await site.bearer(password)];
    return () => Promise.all(callers.map((caller) => caller.who()));
  }

  const effects = {
    'a new password ends the old one and the sessions': [{ password: 'a new one' }, [401, 401, 'kim']],
    'a new login takes the sessions and tokens along': [{ login: 'lee' }, [401, 'lee', 'lee']],
    'the same login ends nothing': [{ login: 'Kim' }, ['kim', 'kim', 'kim']],
    'new details end nothing': [{ name: 'K', mail: 'k@example.org', groups: ['a'] }, ['kim', 'kim', 'kim']],
  };
  for (const [name, [changes, expected]] of Object.entries(effects)) {
    it(`${name}, and leaves other users alone`, async () => {
      const [kim, bystander] = [await credentialsOf('kim'), await credentialsOf('sam')];
      await kim();
      await update('kim', changes);
      assert.deepEqual([await kim(), await bystander()], [expected, ['sam', 'sam', 'sam']]);
    });
  }

  it("ends a removed user's credentials at once and for good, and nobody else's", async () => {
    const [kim, bystander] = [await credentialsOf('kim'), await credentialsOf('sam')];
    await kim();
    await site.admin.call('plugin.usermanager.deleteUser', 'kim');
    assert.deepEqual(
      [await kim(), await bystander()],
      [
        [401, 401, 401],
        ['sam', 'sam', 'sam'],
      ],
    );
    await create({ user: 'kim', groups: ['new'] });
    assert.deepEqual(await kim(), [401, 401, 401]);
    assert.deepEqual((await site.as('kim', 'password').call('core.whoAmI')).groups, ['new']);
  });

  it('applies new groups at once, to that user alone', async () => {
    const callers = [await site.user('kim'), await site.user('sam')];
    const levels = () => Promise.all(callers.map((caller) => caller.call('core.aclCheck', 'page')));
    assert.deepEqual(await levels(), [8, 8]);
    for (const [groups, level] of [
      [['admin'], 255],
      [['guests'], 0],
    ]) {
      await update('kim', { groups });
      assert.deepEqual(await levels(), [level, 8]);
    }
  });

  it('gives a renamed user their own rules, in place of any for the new login in the same scope', async () => {
    await site.user('kim');
    await site.rules('a kim 1', 'a lee 16', 'b lee 2', 'a sam 4');
    await update('kim', { login: 'lee' });
    const rules = (await site.admin.call('plugin.acl.listAcls')).map((rule) => Object.values(rule).join(' '));
    assert.deepEqual(rules, ['* @ALL 0', '* @user 8', 'a lee 1', 'a sam 4', 'b lee 2']);
  });

  it('gives nobody a login that is taken', async () => {
    await site.user('kim');
    assert.equal(await create({ user: 'Admin' }), false);
    await assert.rejects(update('kim', { login: 'admin' }), { code: 405 });
    assert.deepEqual([await site.as('admin', 'password').who(), await site.admin.who()], [401, 'admin']);
  });

  it('gives a login to only one of two who ask for it at once', async () => {
    const passwords = ['the first', 'the second'];
    const added = await Promise.all(passwords.map((password) => create({ user: 'kim', password })));
    assert.deepEqual(added.toSorted(), [false, true]);
    assert.deepEqual(
      await Promise.all(passwords.map((password) => site.as('kim', password).who())),
      added.map((won) => (won ? 'kim' : 401)),
    );
  });

  it('spells logins and groups the same whatever the settings for ids', async () => {
    const other = await startWiki({ foldAccents: false, slashSeparates: true });
    await other.admin.call('dokuwiki.createUser', {
      user: 'René:A/-b',
      name: 'R',
      groups: ['Büro'],
      password: 'password',
    });
    const { login, groups } = await other.as('rene_a_-b', 'password').call('core.whoAmI');
    assert.deepEqual([login, groups], ['rene_a_-b', ['buero']]);
  });

  it('lists users by any part, and says when there is no such user', async () => {
    await create({ user: 'kim', name: 'Kim Lee', mail: 'k@example.org', groups: ['user', 'ops'] });
    const listed = async (filter) =>
      (await site.admin.all('users', 'auth.listUsers', { limit: 1, ...filter })).map(({ login }) => login);
    for (const filter of [{ user: 'KI' }, { name: 'lee' }, { mail: '@ex' }, { group: 'op' }])
      assert.deepEqual(await listed(filter), ['kim']);
    assert.deepEqual(await listed({ group: 'user' }), ['admin', 'kim']);
    assert.equal(await site.admin.call('plugin.usermanager.deleteUser', 'ghost'), false);
    for (const [login, changes, code] of [
      ['ghost', {}, 406],
      ['kim', { name: ' ' }, 402],
      ['kim', { mail: 'a b@c' }, 403],
    ])
      await assert.rejects(update(login, changes), { code });
  });

  it('puts a new user in the default group only if they are given no other', async () => {
    for (const [user, groups, expected] of [
      ['a', [], ['user']],
      ['b', [''], ['user']],
      ['c', ['', 'ops'], ['ops']],
    ]) {
      await create({ user, groups });
      assert.deepEqual((await site.as(user, 'password').call('core.whoAmI')).groups, expected);
    }
  });

  it('takes passwords of 1 to 1,024 characters', async () => {
    for (const password of ['', 'x'.repeat(1025)]) {
      await assert.rejects(create({ user: 'kim', password }), { code: -32602 });
      await assert.rejects(update('admin', { password }), { code: -32602 });
    }
    await create({ user: 'kim', password: 'x'.repeat(1024) });
    assert.equal(await site.as('kim', 'x'.repeat(1024)).who(), 'kim');
  });

  it("lets no token change its user's password", async () => {
    const signed = site.with(signedHeader(await site.oauth(), { url: `${site.url}/jsonrpc` }));
    for (const caller of [await site.bearer(), signed])
      await assert.rejects(caller.call('auth.changePassword', ADMIN_PASSWORD, 'a new one'), { status: 403 });
  });

  it('makes `admin` only in a wiki that has no user', async () => {
    await site.user('boss', ['admin']);
    await site.admin.call('plugin.usermanager.deleteUser', 'admin');
    const restarted = await startWiki({ database: site.database });
    assert.deepEqual([restarted.server.adminPassword, await restarted.admin.who()], [undefined, 401]);
  });
});
