import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { withOutsideUsers } from '../../support/backend.js';
import { wikiwire } from '../../support/cli.js';
import { newFolder } from '../../support/database.js';
import { png } from '../../support/files.js';
import { signedHeader } from '../../support/oauth.js';
import { registerClient } from '../../support/oauth2.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('suspending a user', () => {
  const site = useWiki();
  const suspend = (disabled, wiki = site) => wiki.admin.call('auth.updateUser', 'kim', { disabled });

  it('stops every credential of theirs, and resuming brings back all but their sessions', async () => {
    const kim = await site.user('kim');
    await site.admin.upload('a.png', png('a'));
    const [token, session, keys, client] = [
      await site.bearer(kim),
      await site.session('kim'),
      await site.oauth('kim'),
      await registerClient(site),
    ];
    const granted = await client.grant(kim);
    const link = await token.call('wiki.getMediaUrl', 'a.png');
    const outcomes = async () => [
      ...(await Promise.all(
        [kim, token, site.as('kim', token.token), client.callerFor(granted), session].map((each) =>
          each.who(),
        ),
      )),
      await site.with(signedHeader(keys, { url: `${site.url}/jsonrpc` })).who(),
      (await fetch(link)).status,
    ];
    assert.deepEqual(await outcomes(), ['kim', 'kim', 'kim', 'kim', 'kim', 'kim', 200]);

    await suspend(true);
    assert.deepEqual(await outcomes(), [401, 401, 401, 401, 401, 401, 403]);
    await assert.rejects(token.call('core.whoAmI'), /the account is suspended/);
    assert.equal(await site.anonymous.call('core.login', 'kim', 'kim-secret'), false);
    assert.equal((await client.refresh(granted)).error, 'invalid_grant');
    assert.deepEqual(
      (await site.admin.call('auth.listUsers')).users.map(({ disabled }) => disabled),
      [undefined, true],
    );

    await suspend('false');
    assert.deepEqual(await outcomes(), ['kim', 'kim', 'kim', 'kim', 401, 'kim', 200]);
  });

  it('follows a rename, keeps the login taken, and does not pass to a namesake', async () => {
    await site.user('kim');
    await site.admin.call('auth.updateUser', 'kim', { disabled: true, login: 'sam' });
    assert.equal(await site.as('sam', 'kim-secret').who(), 401);
    assert.equal(
      await site.admin.call('plugin.usermanager.createUser', 'sam', 'S', '', [], 'password'),
      false,
    );
    await site.admin.call('plugin.usermanager.deleteUser', 'sam');
    assert.equal(await (await site.user('sam')).who(), 'sam');
  });

  it('works on a backend that can change nothing', async () => {
    const outside = await withOutsideUsers({ admin: ['admin'], kim: ['user'] });
    await suspend(true, outside);
    assert.equal(await outside.as('kim', 'x').who(), 401);
    await suspend(false, outside);
    assert.equal(await outside.as('kim', 'x').who(), 'kim');
  });

  it('is refused for oneself, and so is a change that names anything unknown', async () => {
    await site.user('kim');
    await assert.rejects(site.admin.call('auth.updateUser', 'admin', { disabled: true }), /yourself/);
    await assert.rejects(
      site.admin.call('auth.updateUser', 'kim', { name: 'New', suspended: true }),
      /"suspended"/,
    );
    await assert.rejects(suspend('maybe'), { code: -32602 });
    await assert.rejects(
      site.server.wiki.users.update({ proof: 'local', scopes: ['admin'] }, 'kim', { active: false }),
      /"active"/,
    );
    assert.equal((await site.as('kim', 'kim-secret').call('core.whoAmI')).name, 'kim');
  });

  it('works from the command line, and is not undone by an export', async () => {
    await site.user('kim');
    const run = async (...words) => (await wikiwire([...words, '--database', site.database])).stdout;
    assert.equal(await run('user', 'suspend', 'kim'), 'Suspended kim.\n');
    assert.match(await run('user', 'list'), /^kim .* suspended$/m);
    const folder = await newFolder();
    assert.match(await run('export', folder), /kim: may not sign in/);
    assert.match(await readFile(`${folder}/conf/users.auth.php`, 'utf8'), /^admin:.*\n# kim:/m);
    await run('user', 'resume', 'kim');
    assert.doesNotMatch(await run('user', 'list'), /suspended/);
  });
});

describe('a new password', () => {
  const site = useWiki();

  it('needs 8 characters, wherever it is set', async () => {
    const kim = await site.user('kim');
    for (const password of ['a', '1234567', '😀😀😀😀', 'e\u0301'.repeat(7)]) {
      for (const attempt of [
        site.admin.call('dokuwiki.createUser', { user: 'sam', name: 'Sam', password }),
        site.admin.call('dokuwiki.createUser', { user: 'sam', name: 'Sam', password, notify: true }),
        site.admin.call('auth.updateUser', 'kim', { password }),
        kim.call('auth.changePassword', 'kim-secret', password),
      ].map((call) => assert.rejects(call, /at least 8 characters/)))
        await attempt;
    }
    await assert.rejects(startWiki({ adminPassword: 'short' }), /adminPassword needs at least 8/);
    await kim.call('auth.changePassword', 'kim-secret', '12345678');
    assert.equal(await site.as('kim', '12345678').who(), 'kim');
  });

  it('is not asked of someone whose old one is shorter', async () => {
    await site.wiki.backends.own.add({ login: 'old', name: 'Old', mail: '', groups: ['user'] }, 'a');
    assert.equal(await site.as('old', 'a').who(), 'old');
    await (await startWiki({ database: site.database, adminPassword: 'short' })).stop();
  });
});

describe('a user', () => {
  const site = useWiki();
  beforeEach(() => site.user('kim'));

  it('changes their name in a session, their mail address with their password, and nothing else', async () => {
    const session = await site.session('kim');
    await session.call('auth.updateProfile', { name: 'Kim Lee', mail: 'kim@example.org' });
    for (const currentPassword of [undefined, 'wrong'])
      await assert.rejects(
        session.call('auth.updateProfile', { mail: 'new@example.org', currentPassword }),
        /present password/,
      );
    await session.call('auth.updateProfile', { mail: 'new@example.org', currentPassword: 'kim-secret' });
    await assert.rejects(session.call('auth.updateProfile', { groups: ['admin'] }), { code: -32602 });
    await assert.rejects(session.call('auth.updateProfile', { name: 'Two\nlines' }), { code: 402 });
    await assert.rejects((await site.bearer(session)).call('auth.updateProfile', { name: 'Token' }), {
      status: 403,
    });
    const { name, mail, groups } = await session.call('core.whoAmI');
    assert.deepEqual([name, mail, groups], ['Kim Lee', 'new@example.org', ['user']]);
  });

  it("sees and ends their own sessions, and nobody else's", async () => {
    const sam = await site.user('sam');
    await site.admin.upload('a.png', png('a'));
    await site.as('kim', 'kim-secret').call('wiki.getMediaUrl', 'a.png');
    const [first, second, third] = [
      await site.session('kim'),
      await site.session('kim'),
      await site.session('kim'),
    ];
    const listed = await first.call('auth.listSessions');
    assert.deepEqual(
      listed.map(({ address, current }) => [address, current]),
      [
        ['127.0.0.1', true],
        ['127.0.0.1', false],
        ['127.0.0.1', false],
      ],
    );
    await assert.rejects(sam.call('auth.endSessions', { id: listed[1].id }), { code: -32005 });
    await first.call('auth.endSessions', { id: listed[1].id });
    assert.deepEqual([await first.who(), await second.who(), await third.who()], ['kim', 401, 'kim']);
    await first.call('auth.endSessions');
    assert.deepEqual([await first.who(), await third.who()], ['kim', 401]);
    await site.admin.call('auth.endSessions', { user: 'kim' });
    assert.equal(await first.who(), 401);
  });
});
