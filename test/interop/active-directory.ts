// Not in CI: it needs root, Debian's samba-ad-dc and samba-ad-provision, and the ports 389 and 636.
import assert from 'node:assert/strict';
import { chmod } from 'node:fs/promises';
import { makeCertificates } from '../support/certificates.js';
import { runImport } from '../support/cli.js';
import { newDatabase, newFolder } from '../support/database.js';
import { folderWith } from '../support/files.js';
import { run, startProgram } from '../support/programs.js';
import { eventually } from '../support/waiting.js';
import { startWiki } from '../support/wiki.js';

const PASSWORD = 'S3cret-for-all';

describe("users from Samba's Active Directory", function () {
  this.timeout(180_000);
  let folder, ldap;
  const tool = (...words) => run('samba-tool', [...words, '-s', `${folder}/etc/smb.conf`]);

  before(async () => {
    folder = await newFolder();
    await makeCertificates(folder);
    await chmod(folder, 0o755);
    const options = {
      ...{ interfaces: '127.0.0.1', 'bind interfaces only': 'yes', 'server services': 'ldap' },
      ...{
        'vfs objects': 'dfs_samba4 acl_xattr xattr_tdb',
        'pid directory': folder,
        'log file': `${folder}/log`,
      },
      ...{
        'tls keyfile': `${folder}/server.key`,
        'tls certfile': `${folder}/server.pem`,
        'tls cafile': `${folder}/ca.pem`,
      },
    };
    await run('samba-tool', [
      ...[
        'domain',
        'provision',
        `--targetdir=${folder}`,
        '--configfile=/dev/null',
        '--realm=AD.EXAMPLE',
        '--domain=AD',
      ],
      ...['--dns-backend=NONE', '--host-name=dc1', '--host-ip=127.0.0.1', `--adminpass=${PASSWORD}`],
      ...Object.entries(options).map(([name, value]) => `--option=${name}=${value}`),
    ]);
    await tool(
      'user',
      'create',
      'Kim',
      PASSWORD,
      '--given-name=Kim',
      '--surname=Lee',
      '--mail-address=kim@example.org',
    );
    for (const login of ['wiki', 'Sam Ray', 'leaver', 'expiring'])
      await tool('user', 'create', login, PASSWORD);
    for (const [group, member] of [
      ['Wiki Editors', 'Kim'],
      ['Division', 'Wiki Editors'],
    ]) {
      await tool('group', 'add', group);
      await tool('group', 'addmembers', group, member);
    }
    await startProgram(636, 'samba', [
      '--foreground',
      '--no-process-group',
      '--model=single',
      '-s',
      `${folder}/etc/smb.conf`,
    ]);
    ldap = {
      ...{ url: 'ldaps://127.0.0.1', caFile: `${folder}/ca.pem`, activeDirectory: true },
      ...{ bindDn: 'wiki@ad.example', bindPassword: PASSWORD, userBase: 'DC=ad,DC=example' },
    };
  });
  const start = (more = {}) => startWiki({ signInBackend: 'ldap', ldap: { ...ldap, ...more } });

  it('sign in by either name, with their nested and primary groups, over ldaps or StartTLS', async () => {
    for (const more of [{}, { url: 'ldap://127.0.0.1', tls: 'required' }, { groupBase: ldap.userBase }]) {
      const site = await start(more);
      for (const name of ['KIM', 'kim@ad.example']) {
        assert.deepEqual(await site.as(name, PASSWORD).call('core.whoAmI'), {
          ...{ login: 'kim', name: 'Kim Lee', mail: 'kim@example.org', isadmin: false, ismanager: false },
          groups: ['user', 'division', 'domain_users', 'users', 'wiki_editors'],
        });
      }
      assert.deepEqual(
        [await site.as('Sam Ray', PASSWORD).who(), await site.as('kim', 'wrong').who()],
        ['sam_ray', 401],
      );
    }
  });

  it('are listed without computers and disabled accounts', async () => {
    const users = await (await start()).admin.all('users', 'auth.listUsers', {});
    assert.deepEqual(
      users.map(({ login }) => login),
      ['admin', 'administrator', 'dns-dc1', 'expiring', 'kim', 'leaver', 'sam_ray', 'wiki'],
    );
  });

  it('lose their tokens when they are disabled or expire', async () => {
    const site = await start();
    const tokens = await Promise.all(
      ['leaver', 'expiring', 'kim'].map((login) => site.bearer(site.as(login, PASSWORD))),
    );
    await tool('user', 'disable', 'leaver');
    await tool('user', 'setexpiry', 'expiring', '--days=0');
    await eventually(
      async () => (await site.admin.call('audit.list', { action: 'user.leave' })).events.length === 2,
      60,
    );
    assert.deepEqual(await Promise.all(tokens.map((token) => token.who())), [401, 401, 'kim']);
  });

  it("sign in after an import of authad's settings", async () => {
    const plugin = {
      domain_controllers: '127.0.0.1',
      base_dn: ldap.userBase,
      account_suffix: '@ad.example',
      admin_username: 'wiki',
      admin_password: PASSWORD,
      use_tls: 1,
    };
    const lines = Object.entries(plugin).map(
      ([name, value]) => `$conf['plugin']['authad']['${name}'] = '${value}';\n`,
    );
    const source = await folderWith({
      'conf/local.php': `<?php\n$conf['useacl'] = 1;\n$conf['authtype'] = 'authad';\n${lines.join('')}`,
      'conf/acl.auth.php': '* @ALL 0\n* @domain%5fusers 1\nteam:* @wiki%5feditors 8\nboard:* @division 8\n',
      'data/pages/start.txt': 'x',
    });
    const database = await newDatabase();
    await runImport(source, database);
    const kim = (await startWiki({ database, ldap: { caFile: ldap.caFile } })).as('kim', PASSWORD);
    assert.deepEqual(
      await Promise.all(['start', 'team:a', 'board:a'].map((id) => kim.call('core.aclCheck', id))),
      [1, 8, 1],
    );
  });
});
