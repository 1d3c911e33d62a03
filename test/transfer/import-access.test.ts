import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { cp, rm } from 'node:fs/promises';
import { LOCAL_OPERATOR } from '../../src/index.js';
import { restore } from '../releases/fixture.js';
import { wikiwire } from '../support/cli.js';
import { newDatabase, newFolder, withSql } from '../support/database.js';
import { folderWith, png } from '../support/files.js';
import { importInstallation, oldInstallation } from '../support/installation.js';
import { startWiki, useWiki } from '../support/wiki.js';

/** A user's password is `LOGIN-secret` unless another is given. */
const userLine = (login, groups = 'user', password = `${login}-secret`) =>
  `${login}:${createHash('md5').update(password).digest('hex')}:${login}::${groups}`;

function dokuWiki({ rules = ['* @ALL 0'], users = [], conf = {}, pages = ['theirs'] }, folder = undefined) {
  const settings = Object.entries({ useacl: 1, superuser: '@admin', ...conf })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `$conf['${name}'] = '${value}';`);
  const files = {
    'conf/local.php': `<?php ${settings.join(' ')}`,
    'conf/users.auth.php': users.join('\n'),
    ...(rules && { 'conf/acl.auth.php': rules.join('\n') }),
    ...Object.fromEntries(pages.map((id) => [`data/pages/${id.replaceAll(':', '/')}.txt`, ['word', 1000]])),
  };
  return folderWith(files, folder);
}

const stored = (database) =>
  withSql(database, async (knex) => {
    const rows = {};
    for (const table of ['access_rules', 'users', 'user_groups', 'stored_settings', 'pages', 'imported'])
      rows[table] = await knex(table);
    return rows;
  });

async function assertStops(folder, database, message, stated = {}) {
  const before = await stored(database);
  await assert.rejects(importInstallation(folder, database, { stated }), message);
  assert.deepEqual(await stored(database), before);
}

/** Gives a server that is started after the import, with the import's report. */
async function imported(folder, database = undefined, options = {}) {
  database ??= await newDatabase();
  const report = await importInstallation(folder, database, options);
  return Object.assign(await startWiki({ database }), { report });
}

const as = (site, login) => site.as(login, `${login}-secret`);
const levels = (caller, ...ids) => Promise.all(ids.map((id) => caller.call('core.aclCheck', id)));
const rulesOf = async ({ wiki }) =>
  (await wiki.rules.list(LOCAL_OPERATOR)).map(({ scope, subject, level }) => `${scope} ${subject} ${level}`);
const groupsOf = async (site, login) => (await site.wiki.accounts.find(login))?.groups;

describe('an import into a wiki that has pages', () => {
  const site = useWiki();

  it('stops before it opens them, and opens them only when told to', async () => {
    await site.pages({ ours: 'private' });
    const folder = await dokuWiki({ rules: ['* @ALL 1'] });
    await assertStops(
      folder,
      site.database,
      /anonymous visitors on ours, from level 0 to 1.*--accept wider-access/,
    );
    const after = await imported(folder, site.database, { accept: ['wider-access'] });
    assert.equal(await after.anonymous.call('wiki.getPage', 'ours'), 'private');
  });

  it('goes through once they have rules of their own', async () => {
    await site.pages({ 'ours:a': 'private' });
    await site.rules('ours:* @ALL 0');
    const after = await imported(await dokuWiki({ rules: ['* @ALL 1'] }), site.database);
    assert.deepEqual(await levels(after.anonymous, 'ours:a', 'theirs'), [0, 1]);
  });

  it('stops at a user, a superuser or a rule that opens a page, a deleted one or a file', async () => {
    await site.pages({ 'a:page': 'x', 'b:gone': 'x', theirs: 'ours, under an id of theirs' });
    await site.pages({ 'b:gone': '' });
    await site.admin.upload('c:pic.png', png('p'));
    await site.rules('a:* @staff 1');
    await site.user('kim', ['guests']);
    for (const [source, message] of [
      [{ users: [userLine('new', 'staff')] }, /new on a:page/],
      [{ conf: { superuser: 'Kim' } }, /kim on \S+, from level 0 to 255/],
      [{ rules: ['b:* kim 1'] }, /kim on b:gone/],
      [{ rules: ['c:* @guests 1'] }, /kim on c:pic.png/],
      [{ rules: ['theirs @ALL 1'] }, /anonymous visitors on theirs/],
    ])
      await assertStops(await dokuWiki(source), site.database, message);
  });

  it('stops at what may open them to the users of another program', async () => {
    await site.pages({ 'home:kim:a': 'x' });
    const sqlAuth = {
      dsn: await newDatabase(''),
      'select-user': 'select 1',
      'select-user-groups': 'select 1',
    };
    for (const rule of ['home:* lee 16', 'home:%USER%:* %USER% 16'])
      await assertStops(await dokuWiki({ rules: [rule] }), site.database, /on home:kim:a/, {
        signInBackend: 'sql',
        sqlAuth,
      });
  });

  it('takes new rules for its own pages, but no withdrawn denial that opens others', async () => {
    const source = { rules: ['* @ALL 0', 'ours:* @ALL 0'], pages: ['theirs', 'edited'] };
    const folder = await dokuWiki(source);
    await importInstallation(folder, site.database);
    await site.pages({ 'ours:a': 'private', edited: 'here' });
    await dokuWiki({ ...source, rules: ['* @ALL 1', 'ours:* @ALL 0'] }, folder);
    const after = await imported(folder, site.database);
    assert.deepEqual(await levels(after.anonymous, 'theirs', 'edited', 'ours:a'), [1, 1, 0]);
    await assertStops(await dokuWiki({ ...source, rules: ['* @ALL 1'] }, folder), site.database, /on ours:a/);
  });

  it('does not take a page that was moved to one of its ids for its own', async () => {
    const folder = await dokuWiki({});
    await importInstallation(folder, site.database);
    await site.pages({ theirs: '', ours: 'private' });
    await site.admin.call('wiki.movePage', 'ours', 'theirs');
    await assertStops(await dokuWiki({ rules: ['theirs @ALL 1'] }, folder), site.database, /on theirs/);
  });

  it('keeps two DokuWikis apart', async () => {
    const first = { rules: ['* @ALL 0', 'a:* kim 1'], users: [userLine('kim')], pages: ['start', 'a:x'] };
    await importInstallation(await dokuWiki(first), site.database);
    const pages = ['start', 'b:x'];
    await assertStops(await dokuWiki({ rules: ['start @ALL 1'], pages }), site.database, /on start/);
    const after = await imported(await dokuWiki({ rules: ['b:* @ALL 1'], pages }), site.database);
    assert.deepEqual(await levels(as(after, 'kim'), 'a:x', 'b:x'), [1, 1]);
  });

  it("stops before this wiki's rules open the imported pages", async () => {
    await site.rules('* @staff 1');
    for (const rules of [['* @ALL 0'], null])
      await assertStops(await dokuWiki({ rules }), site.database, /@staff on theirs.*--accept local-rules/);
  });
});

describe('a repeated import', () => {
  const source = {
    rules: ['* @ALL 0', '* @user 8', 'a:* @staff 2', 'b:* kim 1', 'c:* lee 2'],
    users: [userLine('kim', 'user,staff'), userLine('lee'), userLine('max'), userLine('boss', 'admin')],
  };
  const withdrawn = {
    rules: ['* @ALL 0', '* @user 1'],
    users: [userLine('kim'), userLine('max', 'user', 'new'), userLine('boss', 'admin')],
  };
  let folder, site;
  beforeEach(async () => (site = await imported((folder = await dokuWiki(source)))));

  it('withdraws rules, memberships, users and passwords, with their sessions and tokens', async () => {
    const callers = [
      await site.session('lee'),
      await site.bearer(as(site, 'lee')),
      await site.session('max'),
    ];
    const copy = await newFolder();
    await cp(await dokuWiki(withdrawn, folder), copy, { recursive: true, preserveTimestamps: true });
    assert.equal((await importInstallation(copy, site.database, { dryRun: true })).withdrawals?.length, 5);
    assert.deepEqual(await groupsOf(site, 'lee'), ['user']);

    const after = await imported(copy, site.database);
    assert.deepEqual(await rulesOf(after), withdrawn.rules);
    assert.deepEqual(await groupsOf(after, 'kim'), ['user']);
    callers.push(as(site, 'lee'), as(site, 'max'), site.as('max', 'new'));
    assert.deepEqual(await Promise.all(callers.map(({ headers }) => after.with(headers).who())), [
      401,
      401,
      401,
      401,
      401,
      'max',
    ]);

    const restored = await imported(await dokuWiki(source, copy), site.database);
    assert.deepEqual(await rulesOf(restored), source.rules);
    assert.deepEqual(
      [await as(restored, 'lee').who(), await restored.with(callers[1].headers).who()],
      ['lee', 401],
    );
  });

  it('leaves what was changed here', async () => {
    const boss = as(site, 'boss');
    await boss.call('plugin.acl.addAcl', 'a:*', '@staff', 1);
    await boss.call('plugin.acl.addAcl', 'd:*', '@user', 2);
    await site.wiki.users.update(LOCAL_OPERATOR, 'kim', { groups: ['user', 'staff', 'local'] });
    for (const login of ['lee', 'max'])
      await site.wiki.users.update(LOCAL_OPERATOR, login, { password: 'their own' });
    const after = await imported(await dokuWiki(withdrawn, folder), site.database);
    assert.deepEqual(await rulesOf(after), [...withdrawn.rules, 'a:* @staff 1', 'd:* @user 2']);
    assert.deepEqual(await groupsOf(after, 'kim'), ['user', 'local']);
    assert.deepEqual(
      [await after.as('lee', 'their own').who(), await after.as('max', 'their own').who()],
      ['lee', 'max'],
    );
  });

  it("follows a rename, and leaves a new account under an imported one's login", async () => {
    await site.wiki.users.update(LOCAL_OPERATOR, 'kim', { login: 'kim.lee' });
    await site.wiki.users.remove(LOCAL_OPERATOR, 'lee');
    await site.user('lee');
    const rules = [...withdrawn.rules, 'theirs kim 0'];
    const after = await imported(await dokuWiki({ ...withdrawn, rules }, folder), site.database);
    assert.deepEqual(await rulesOf(after), [...withdrawn.rules, 'theirs kim.lee 0']);
    assert.deepEqual(
      [await groupsOf(after, 'kim.lee'), await groupsOf(after, 'kim'), await as(after, 'lee').who()],
      [['user'], undefined, 'lee'],
    );
  });

  it("gives a removed user's tokens to nobody whose login is cleaned to theirs", async () => {
    const rules = [...source.rules, 'theirs Lee 0'];
    await dokuWiki({ rules, users: [...source.users, userLine('Lee')] }, folder);
    await importInstallation(folder, site.database);
    const { headers } = await site.bearer(as(site, 'lee'));
    await dokuWiki({ rules: ['* @user 8', 'theirs Lee 0'], users: [userLine('Lee')] }, folder);
    const after = await imported(folder, site.database);
    assert.deepEqual(
      [await after.with(headers).who(), await levels(after.as('lee_2', 'Lee-secret'), 'theirs', 'x')],
      [401, [0, 8]],
    );
  });

  it('withdraws a superuser', async () => {
    await importInstallation(
      await dokuWiki({ ...source, conf: { superuser: 'kim' } }, folder),
      site.database,
    );
    await dokuWiki({ ...source, conf: { superuser: '!!not set!!' } }, folder);
    const after = await imported(folder, site.database);
    assert.deepEqual([await levels(as(after, 'kim'), 'x'), await levels(as(after, 'boss'), 'x')], [[8], [0]]);
  });
});

describe('an import after one by 0.2.0', () => {
  for (const [answer, low, hasRule] of [
    ['changed-there', undefined, false],
    ['changed-here', ['user', 'admin'], true],
  ]) {
    it(`asks which wiki has changed, and takes ${answer} for good`, async () => {
      const [database, folder] = [await restore('0.2.0'), await oldInstallation()];
      await (await startWiki({ database })).stop();
      await folderWith(
        {
          'conf/local.php': "<?php $conf['superuser'] = 'boss';",
          'conf/users.auth.php': userLine('boss', 'user', 'pw'),
          'conf/acl.auth.php': '* @ALL 0\n* @user 1\nprivate:* @ALL 0',
        },
        folder,
      );
      await assertStops(
        folder,
        database,
        /the rule private:\* @power_users 2.*the user low.*--accept changed-there/,
      );
      await importInstallation(folder, database, { accept: [answer, 'local-rules'] });
      const site = await imported(folder, database);
      assert.deepEqual(await groupsOf(site, 'low'), low);
      assert.equal((await rulesOf(site)).includes('private:* @power_users 2'), hasRule);
      assert.ok((await rulesOf(site)).includes('doc:* editor 8'));
      assert.deepEqual([await site.admin.who(), await as(site, 'editor').who()], ['admin', 'editor']);
    });
  }
});

describe("an import of DokuWiki's restrictions", () => {
  const users = [userLine('admin', 'admin,user', 'admin'), userLine('kim')];

  it('brings no accounts that DokuWiki does not use, unless told to', async () => {
    for (const conf of [{ authtype: 'authldap' }, { useacl: 0 }]) {
      const site = await imported(await dokuWiki({ users, conf }));
      assert.deepEqual([await site.as('admin', 'admin').who(), await as(site, 'kim').who()], [401, 401]);
    }
    const folder = await dokuWiki({ users, conf: { authtype: 'authchained' } });
    assert.equal(
      (await importInstallation(folder, await newDatabase(), { accept: ['users-file'] })).counts.users,
      2,
    );
  });

  it('makes no superuser of the group admin where DokuWiki does not, even on a running server', async () => {
    for (const superuser of ['!!not set!!', undefined, 'kim']) {
      const site = await startWiki();
      const source = { users: [userLine('low', 'admin')], rules: ['theirs @admin 1'], conf: { superuser } };
      await importInstallation(await dokuWiki(source), site.database);
      await site.rules('other @ALL 0');
      assert.deepEqual(await levels(as(site, 'low'), 'theirs', 'x'), [1, 0]);
    }
  });

  it('closes the wiki under useacl without a rules file', async () => {
    const folder = await dokuWiki({ users });
    await rm(`${folder}/conf/acl.auth.php`);
    const site = await imported(folder);
    assert.deepEqual(await levels(as(site, 'kim'), 'theirs'), [0]);
    assert.equal(await site.as('admin', 'admin').call('wiki.getPage', 'theirs'), 'word');
  });

  it('names at once all that it cannot carry over, and goes on when each is answered', async () => {
    const { database } = await startWiki();
    const folder = await dokuWiki({
      conf: { disableactions: 'register, source,export_raw', sneaky_index: 1, hidepages: 'a++' },
      rules: ['* @ALL 1', 'a:* @ALL 0', 'a:b:* @ALL 1'],
      pages: ['a:b:c'],
    });
    await assertStops(
      folder,
      database,
      /off source, export_raw,.*--accept disableactions.*--accept hidepages.*a:b:c to anonymous.*--accept sneaky_index/,
    );
    const flags = ['--database', database, '--accept', 'disableactions,sneaky_index'];
    assert.equal((await wikiwire(['import', folder, ...flags])).status, 1);
    assert.equal(
      (await wikiwire(['import', folder, ...flags], { env: { WIKIWIRE_HIDE_PAGES: 'a+' } })).status,
      0,
    );
  });

  it('needs no answer for those that hold here too, and says why remote is left', async () => {
    const conf = { disableactions: 'register', sneaky_index: 1, hidepages: String.raw`^:\p{L}$`, remote: 0 };
    const site = await imported(
      await dokuWiki({ conf, rules: ['* @ALL 1', 'a:* @ALL 0'], pages: ['я', 'shown', 'a:b'] }),
    );
    assert.deepEqual(await site.anonymous.found('word'), ['shown']);
    assert.deepEqual(
      (await site.anonymous.call('wiki.getTree')).items.map(({ id }) => id),
      ['shown'],
    );
    const note = site.report.notes.find(({ subject }) => subject.includes('remote and remoteuser'));
    assert.match(note.reason, /not carried over, since/);
  });
});
