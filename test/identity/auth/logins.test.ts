import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { withOutsideUsers } from '../../support/backend.js';
import { wikiwire } from '../../support/cli.js';
import { ADMIN_PASSWORD, useWiki } from '../../support/wiki.js';

describe('what hangs on a login', () => {
  const site = useWiki({ superusers: ['@Admin', 'Boss'], apiUsers: ['@User'] });
  const warningOf = async (method, ...params) =>
    (await site.admin.json(params, `/jsonrpc/${method}`)).headers['wikiwire-warning'];
  const add = (login) => warningOf('plugin.usermanager.createUser', login, login, '', [], 'password');
  const rename = (from, login) => warningOf('auth.updateUser', from, { login });

  it('ends with its user: a namesake has neither the rules nor the locks', async () => {
    await site.rules('private:* @ALL 0', 'private:* kim 8', 'private:* @kim 1');
    await (await site.user('kim')).call('core.lockPages', ['page']);
    await site.admin.call('plugin.usermanager.deleteUser', 'kim');
    assert.equal(await site.admin.call('wiki.putPage', 'page', 'x'), true);
    assert.equal(await (await site.user('kim')).call('core.aclCheck', 'private:x'), 0);
    assert.ok((await site.admin.call('plugin.acl.listAcls')).some(({ user }) => user === '@kim'));
  });

  it('follows a rename: the locks stay with their holder', async () => {
    await (await site.user('kim')).call('core.lockPages', ['page']);
    assert.equal(await rename('kim', 'sam'), undefined);
    await assert.rejects((await site.user('kim')).call('wiki.putPage', 'page', 'x'), { code: 133 });
    assert.equal(await site.as('sam', 'kim-secret').call('wiki.putPage', 'page', 'x'), true);
  });

  it('is matched in the settings as the backend spells it', async () => {
    assert.equal((await (await site.user('boss')).call('core.whoAmI')).isadmin, true);
    const outside = await withOutsideUsers({ Boss: [], boss: [] }, { superusers: ['Boss'] });
    const isAdmin = async (login) => (await outside.as(login, 'x').call('core.whoAmI')).isadmin;
    assert.deepEqual([await isAdmin('Boss'), await isAdmin('boss')], [true, false]);
  });

  it('is told to the administrator when it changes hands', async () => {
    await site.rules('home:%USER%:* %USER% 16', 'plans lee 2');
    await site.pages({ 'home:kim:diary': 'x', 'home:sam:diary': 'x' });
    assert.equal(await add('new'), undefined);
    assert.match(await add('Kim'), /^kim takes over .* on home:kim:\*$/);
    assert.match(await add('lee'), /^lee takes over the rules .* on plans$/);
    assert.match(
      await rename('kim', 'Sam'),
      /^sam takes over .* home:sam:\*, kim \(now sam\) loses .* home:kim:\*/,
    );
    assert.match(await rename('new', 'boss'), /^boss takes over an entry in the setting superusers$/);
    assert.match(await rename('boss', 'former'), /loses an entry in the setting superusers/);
    assert.match(await warningOf('dokuwiki.deleteUsers', ['sam']), /^sam leaves .* home:sam:\*/);
    assert.ok(site.logs.some((line) => line.includes('boss takes over')));
  });

  it('is told on the command line too, local or remote', async () => {
    const env = { WIKIWIRE_SUPERUSERS: 'Kim' };
    const local = await wikiwire(['user', 'add', 'kim', '--database', site.database], { env });
    assert.equal(local.stderr, 'wikiwire: warning: kim takes over an entry in the setting superusers\n');
    const remote = await wikiwire(
      ['call', 'auth.updateUser', '["kim", {"login": "boss"}]', '--url', site.url, '--user', 'admin'],
      { env: { WIKIWIRE_PASSWORD: ADMIN_PASSWORD } },
    );
    assert.match(remote.stderr, /^wikiwire: warning: boss takes over/);
  });
});

describe('a password with accents', () => {
  const site = useWiki();
  const [composed, decomposed, mixed] = [
    '\u00e9t\u00e9 chaud',
    'e\u0301te\u0301 chaud',
    '\u00e9te\u0301 chaud',
  ];

  it('signs in however they were composed, when it was set and now', async () => {
    for (const password of [composed, decomposed, mixed]) {
      await site.admin.call('dokuwiki.createUser', { user: 'kim', name: 'Kim', password });
      for (const typed of [composed, decomposed, mixed])
        assert.equal(await site.as('kim', typed).who(), 'kim');
      assert.equal(await site.as('kim', 'ete chaud').who(), 401);
      await site.admin.call('dokuwiki.deleteUsers', ['kim']);
    }
  });

  it('matches a hash that was made elsewhere of the decomposed form', async () => {
    await site.user('kim');
    await site.wiki.database
      .writer('users')
      .where({ login: 'kim' })
      .update({ password_hash: hash('md5', decomposed) });
    assert.deepEqual(
      [await site.as('kim', composed).who(), await site.as('kim', decomposed).who()],
      ['kim', 'kim'],
    );
  });
});
