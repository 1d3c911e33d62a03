import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { basic, Caller, xmlCall } from '../support/caller.js';
import { runImport, wikiwire } from '../support/cli.js';
import { atEnd, newDatabase } from '../support/database.js';
import { installDokuWiki, serveDokuWiki } from '../support/dokuwiki.js';
import { folderWith, png } from '../support/files.js';
import { itKeepsHiddenPages } from '../support/hidden-pages.js';
import { startMailServer } from '../support/mail-server.js';
import { signedHeader } from '../support/oauth.js';
import { registerClient } from '../support/oauth2.js';
import { startProvider } from '../support/provider.js';
import { GROUPS, PEOPLE, startSlapd } from '../support/slapd.js';
import { eventually, range } from '../support/waiting.js';
import { startWiki, useWiki } from '../support/wiki.js';

describe("users from Debian's slapd", function () {
  this.timeout(120_000);
  let directory, box, kimDn;
  const settings = (ldap = {}) => ({ signInBackend: 'ldap', ldap: { ...directory.settings, ...ldap } });
  const site = useWiki(async () => {
    [directory, box] = [await startSlapd(), await startMailServer()];
    kimDn = await directory.addUser('kim');
    return { ...settings(), ...box.settings, signInAttempts: 1000 };
  });
  const as = (login, wiki = site) => wiki.as(login, `${login}-secret`);
  const groupsOf = async (login, wiki) => (await as(login, wiki).call('core.whoAmI')).groups;

  it('sign in with five settings, under one spelling, with their name and address', async () => {
    assert.deepEqual(await site.as(' KIM', 'kim-secret').call('core.whoAmI'), {
      ...{ login: 'kim', name: 'kim in full', mail: 'kim@example.org', groups: ['user'] },
      ...{ isadmin: false, ismanager: false },
    });
    await directory.addGroup(
      'Power Users',
      await directory.addUser('Zoë (*)\\', { cn: 'Doe, Zoë (x)' }, `cn=Doe\\, Zoë (x),${PEOPLE}`),
    );
    await site.rules('* @user 0');
    await site.admin.call('plugin.acl.addAcl', '*', '@Power Users', 4);
    assert.equal(await as('Zoë (*)\\').call('core.aclCheck', 'a'), 4);
  });

  it('do not sign in without a password, by a pattern, or by a spelling that only the server takes', async () => {
    for (const [login, password] of [
      ['kim', ''],
      ['kim', ' '],
      ['kim', 'wrong'],
      ...['k*', '*', 'kim)(uid=*', 'k\\69m', 'ｋim'].map((each) => [each, 'kim-secret']),
    ])
      assert.equal(await site.as(login, password).who(), 401, login);
    assert.equal(await site.wiki.backends.chosen().checkPassword('kim', ''), undefined);
  });

  it('have their groups from a search or from memberOf, nested ones and circles included', async () => {
    const team = await directory.addGroup('Team', kimDn);
    const division = await directory.addGroup('division', team);
    await directory.change(team, 'member', [kimDn, await directory.addGroup('admin', division)]);
    await directory.addGroup('others', await directory.addUser('sam'));
    await directory.add(`cn=unix,${GROUPS}`, {
      objectClass: 'posixGroup',
      cn: 'unix',
      gidNumber: '5',
      memberUid: 'kim',
    });
    assert.deepEqual(await groupsOf('kim'), ['user', 'admin', 'division', 'team', 'unix']);
    assert.equal((await as('kim').call('core.whoAmI')).isadmin, true);
    assert.deepEqual(await groupsOf('kim', await startWiki(settings({ groupBase: '' }))), [
      'user',
      'admin',
      'division',
      'team',
    ]);
    assert.deepEqual(await groupsOf('kim', await startWiki(settings({ nestedGroups: false }))), [
      'user',
      'team',
      'unix',
    ]);
  });

  it("are listed past the server's limit, with the local accounts", async () => {
    for (const at of range(320)) await directory.addUser(`u${String(at).padStart(3, '0')}`);
    await directory.addGroup('hr', kimDn, `uid=u319,${PEOPLE}`);
    const logins = async (filter) =>
      (await site.admin.all('users', 'auth.listUsers', filter)).map(({ login }) => login);
    const all = await logins({});
    assert.deepEqual(
      [all.length, all.slice(0, 3), await site.admin.call('auth.countUsers')],
      [322, ['admin', 'kim', 'u000'], 322],
    );
    assert.deepEqual(await logins({ group: 'hr' }), ['kim', 'u319']);
    await assert.rejects(site.admin.call('auth.updateUser', 'kim', { name: 'X' }), { code: -32004 });
  });

  it('get 503 while it is down, lose nothing by that, and a local administrator still gets in', async () => {
    const token = await site.bearer(as('kim'));
    await directory.stop();
    const restarted = await startWiki({ ...settings(), database: site.database, superusers: ['@ops'] });
    assert.deepEqual(
      [await as('kim', restarted).who(), await restarted.with(token.headers).who()],
      [503, 503],
    );
    await restarted.rules('a kim 1');
    const env = {
      WIKIWIRE_SIGN_IN_BACKEND: 'ldap',
      WIKIWIRE_LDAP: JSON.stringify(directory.settings),
      WIKIWIRE_PASSWORD: 'rescue-secret',
    };
    await wikiwire(['user', 'add', 'rescue', '--groups', 'admin', '--database', site.database], { env });
    assert.equal((await as('rescue', restarted).call('core.whoAmI')).isadmin, true);
    await directory.start();
    assert.equal(await restarted.with(token.headers).who(), 'kim');
  });

  it('get 503, and the log says why, for a wrong setting or a server that says nothing', async () => {
    const silent = createServer(() => undefined).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    atEnd(() => silent.close());
    const silentUrl = `ldap://127.0.0.1:${silent.address().port}`;
    for (const [ldap, reason] of [
      [{ bindPassword: 'not this one' }, /refused bindDn and bindPassword/],
      [{ userBase: `ou=nowhere,${PEOPLE}` }, /ou=nowhere.* does not exist/],
      [{ url: silentUrl, timeoutSeconds: 1 }, /timed out/],
      [{ tls: 'required' }, /StartTLS failed.*ldap.tls to off/],
    ]) {
      const wiki = await startWiki(settings(ldap));
      assert.equal(await as('kim', wiki).who(), 503);
      assert.match(wiki.logs.join(''), reason);
      assert.doesNotMatch(wiki.logs.join(''), /-secret|not this one/);
    }
    assert.equal(
      await as(
        'kim',
        await startWiki(settings({ url: [silentUrl, directory.settings.url], timeoutSeconds: 1 })),
      ).who(),
      'kim',
    );
  });

  it('are reached over TLS only with a certificate that is trusted and for that host', async () => {
    directory = await startSlapd({ hasTls: true });
    await directory.addUser('kim');
    const [ca, stranger] = ['ca', 'stranger'].map((name) => `${directory.folder}/${name}.pem`);
    for (const way of [{ url: directory.tlsUrl }, { url: directory.settings.url, tls: 'required' }]) {
      const who = async (more) => as('kim', await startWiki(settings({ ...way, ...more }))).who();
      const otherName = way.url.replace('127.0.0.1', 'localhost');
      assert.deepEqual(
        [
          await who({ caFile: ca }),
          await who({}),
          await who({ caFile: stranger }),
          await who({ caFile: ca, url: otherName }),
        ],
        ['kim', 503, 503, 503],
      );
    }
  });

  it('are not asked for without TLS at an address that is not loopback', async () => {
    // Linux takes this for the machine itself, so it is the test's own server that answers.
    const url = directory.settings.url.replace('127.0.0.1', '0.0.0.0');
    const who = async (more) => as('kim', await startWiki(settings({ url, ...more }))).who();
    assert.deepEqual([await who({}), await who({ tls: 'off' })], [503, 'kim']);
  });

  it('lose every credential and their mail for good, once removed or disabled', async () => {
    await site.admin.upload('a.png', png('a'));
    const [samDn, client] = [await directory.addUser('sam'), await registerClient(site)];
    await directory.addUser('stays');
    const outcomesOf = {};
    for (const login of ['kim', 'sam', 'stays']) {
      const user = as(login);
      await user.call('wiki.subscribe', 'news');
      const [callers, keys] = [
        [await site.bearer(user), await site.session(login), client.callerFor(await client.grant(user))],
        await site.oauth(login),
      ];
      const link = await user.call('wiki.getMediaUrl', 'a.png');
      outcomesOf[login] = async () => [
        ...(await Promise.all(
          [...callers, site.with(signedHeader(keys, { url: `${site.url}/jsonrpc` }))].map((each) =>
            each.who(),
          ),
        )),
        (await fetch(link)).status,
      ];
      assert.deepEqual(await outcomesOf[login](), [...Array(4).fill(login), 200]);
    }
    await directory.remove(kimDn);
    await directory.change(samDn, 'pwdAccountLockedTime', ['000001010000Z']);
    await eventually(
      async () => (await site.admin.call('audit.list', { action: 'user.leave' })).events.length === 2,
      60,
    );
    assert.deepEqual([await as('kim').who(), await as('sam').who()], [401, 401]);
    await site.pages({ news: 'for those who stay' });
    await box.next('stays');
    assert.deepEqual([...box.to('kim'), ...box.to('sam')], []);

    await directory.addUser('kim');
    await directory.change(samDn, 'pwdAccountLockedTime', []);
    for (const login of ['kim', 'sam'])
      assert.deepEqual(
        [await as(login).who(), ...(await outcomesOf[login]())],
        [login, 401, 401, 401, 401, 403],
      );
    assert.deepEqual(await outcomesOf.stays(), [...Array(4).fill('stays'), 200]);
  });

  it('pass nothing to the next owner of their login, however soon', async () => {
    await site.admin.upload('a.png', png('a'));
    const [samDn, token] = [await directory.addUser('sam'), await site.bearer(as('kim'))];
    const { pathname, search } = new URL(await as('sam').call('wiki.getMediaUrl', 'a.png'));
    await as('kim').call('wiki.subscribe', 'news');
    await site.stop();
    for (const dn of [kimDn, samDn]) await directory.remove(dn);
    for (const login of ['kim', 'sam']) await directory.addUser(login);
    const other = await startWiki({ ...settings(), database: site.database });
    assert.deepEqual(
      [await other.with(token.headers).who(), (await other.anonymous.fetch(pathname + search)).status],
      [401, 401],
    );
    assert.deepEqual(await as('kim', other).call('wiki.listSubscriptions'), []);
  });

  it('can be suspended here, cannot become a local account, and replace the accounts from before', async () => {
    await site.admin.call('auth.updateUser', 'kim', { disabled: true });
    assert.equal(await as('kim').who(), 401);

    const before = await startWiki();
    await before.user('gone');
    await directory.addUser('admin', { mail: 'boss@example.org', userPassword: 'theirs' });
    const after = await startWiki({
      ...settings({ userFilter: '(|(uid={login})(mail={login}))' }),
      database: before.database,
    });
    await after.user('robot');
    assert.deepEqual(
      [
        await as('gone', after).who(),
        await after.as('boss@example.org', 'theirs').who(),
        await after.as('admin', 'theirs').who(),
        await after.as('kim@example.org', 'kim-secret').who(),
        await as('robot', after).who(),
      ],
      [401, 401, 401, 'kim', 'robot'],
    );
  });

  it('keep their account when they use single sign-on', async () => {
    const provider = await startProvider();
    const wiki = await startWiki({ ...settings(), oidc: provider.settings });
    const session = await provider.signIn(wiki, {
      sub: '1',
      email: 'kim@example.org',
      email_verified: true,
      groups: ['ops'],
    });
    const { login, groups } = await session.call('core.whoAmI');
    assert.deepEqual([login, groups], ['kim', ['user']]);
  });

  it('get the same rights as in DokuWiki, after an import of its settings', async () => {
    const samDn = await directory.addUser('sam');
    await directory.addGroup('outer', await directory.addGroup('Power Users', kimDn));
    await directory.addGroup('ops', samDn);
    const { url, bindDn, bindPassword } = directory.settings;
    const plugin = {
      ...{
        server: url,
        version: '3',
        binddn: bindDn,
        bindpw: `<b>${btoa(bindPassword)}`,
        usertree: PEOPLE,
        grouptree: GROUPS,
      },
      ...{ userfilter: '(&(uid=%{user})(objectClass=inetOrgPerson))', groupfilter: '(member=%{dn})' },
    };
    const folder = await folderWith({
      'conf/local.php': `<?php\n$conf['useacl'] = 1;\n$conf['authtype'] = 'authldap';\n$conf['superuser'] = '@Ops';\n${Object.entries(
        plugin,
      )
        .map(([name, value]) => `$conf['plugin']['authldap']['${name}'] = '${value}';\n`)
        .join('')}`,
      'conf/plugins.local.php': "<?php\n$plugins['authldap'] = 1;\n",
      'conf/acl.auth.php':
        '* @ALL 0\n* @user 1\na:* @Power%20Users 8\nb:* @power%20users 0\nc:* @outer 8\nd:* KIM 2\n',
      'conf/users.auth.php': 'dead:x:Dead::admin\n',
      'data/pages/start.txt': 'x',
      'data/meta/start.mlist': 'Kim every 1\n',
      ...Object.fromEntries(
        ['attic', 'cache', 'index', 'locks', 'log', 'media', 'media_attic', 'media_meta', 'tmp'].map(
          (name) => [`data/${name}/_dummy`, ''],
        ),
      ),
    });
    const database = await newDatabase();
    const report = await runImport(folder, database);
    assert.deepEqual(
      [report.settings, report.ignored.settings, report.counts.subscriptions],
      [['signInBackend: ldap'], [], 1],
    );
    assert.ok(!JSON.stringify(report).includes(bindPassword));

    await installDokuWiki(folder);
    const [theirs, ours] = [
      await serveDokuWiki(folder),
      await startWiki({ database, ldap: { timeoutSeconds: 9 } }),
    ];
    const levelsAt = ({ url }, login) =>
      Promise.all(
        ['start', 'a:x', 'b:x', 'c:x', 'd:x'].map(async (id) => {
          const { text } = await new Caller(url, basic(login, `${login}-secret`)).post(
            '/lib/exe/xmlrpc.php',
            'text/xml',
            xmlCall('wiki.aclCheck', `<string>${id}</string>`),
          );
          return Number(/<int>(-?\d+)/.exec(text)[1]);
        }),
      );
    assert.deepEqual(await levelsAt(theirs, 'kim'), [1, 8, 0, 1, 2]);
    for (const login of ['kim', 'sam'])
      assert.deepEqual(await levelsAt(ours, login), await levelsAt(theirs, login));
    assert.deepEqual(await as('kim', ours).call('wiki.listSubscriptions'), [
      { target: 'start', style: 'every' },
    ]);
    assert.equal((await ours.admin.call('core.whoAmI')).isadmin, true);
  });

  describe('who have no rights', () => {
    beforeEach(() => directory.addUser('nobody'));
    itKeepsHiddenPages(site, 'a directory user', async () => {
      await site.rules('* @user 0');
      await as('nobody').who();
      return as('nobody').headers;
    });
  });
});
