import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { DATABASE_SERVER, newDatabase, withSql } from '../../support/database.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const isPostgres = DATABASE_SERVER.startsWith('postgres');
const quoted = (sql) => (DATABASE_SERVER.startsWith('mysql') ? sql.replaceAll('"', '`') : sql);

const FILTERED = `from "user" u join "member" m on m.uid = u.id join "group" g on g.id = m.gid
  where u.login like :user and u.name like :name and u.mail like :mail and g."group" like :group`;

const STATEMENTS = {
  // Neither the quoted colon, the comment nor the cast is a placeholder.
  'select-user': `select id${isPostgres ? '::integer' : ''} as uid, login as "user", name, pass as hash, mail, ':no ?' as other
    from "user" where login = :user /* :nor this */`,
  'select-user-groups':
    'select "group" from "group" g join "member" m on m.gid = g.id where m.uid = :uid order by 1',
  'select-groups': 'select id as gid, "group" from "group"',
  'insert-user': 'insert into "user" (login, pass, name, mail) values (:user, :hash, :name, :mail)',
  'delete-user': 'delete from "user" where id = :uid',
  'list-users': `select distinct login as "user" ${FILTERED} order by login limit :limit offset :start`,
  'count-users': `select count(distinct login) as count ${FILTERED}`,
  'update-user-login': 'update "user" set login = :newlogin where id = :uid',
  'update-user-info': 'update "user" set name = :name, mail = :mail where id = :uid',
  'update-user-pass': 'update "user" set pass = :hash where id = :uid',
  'insert-group': 'insert into "group" ("group") values (:group)',
  'join-group': 'insert into "member" (uid, gid) values (:uid, :gid)',
  'leave-group': 'delete from "member" where uid = :uid and gid = :gid',
};

/** Another program's database: users, groups, and who is a member of which. */
async function forumDatabase() {
  const url = await newDatabase();
  await withSql(url, async (knex) => {
    await knex.schema.createTable('user', (table) => {
      table.increments('id');
      table.string('login', 100).notNullable().unique();
      for (const column of ['pass', 'name', 'mail']) table.string(column).notNullable();
    });
    await knex.schema.createTable('group', (table) => [
      table.increments('id'),
      table.string('group', 100).notNullable().unique(),
    ]);
    await knex.schema.createTable('member', (table) => [
      table.integer('uid').unsigned().references('user.id'),
      table.integer('gid').unsigned().references('group.id'),
      table.primary(['uid', 'gid']),
    ]);
    await knex('user').insert({
      login: 'Root',
      pass: hash('md5', 'password'),
      name: 'R',
      mail: 'r@example.org',
    });
    await knex('group').insert({ group: 'admin' });
    await knex('member').insert({ uid: 1, gid: 1 });
  });
  return url;
}

function asPdo(url) {
  if (url.startsWith('sqlite')) return { dsn: url };
  const { hostname, port, pathname, username, password } = new URL(url);
  return {
    dsn: `${isPostgres ? 'pgsql' : 'mysql'}:host=${hostname};port=${port};dbname=${pathname.slice(1)}`,
    user: username,
    pass: password,
  };
}

describe('the SQL sign-in backend', () => {
  let forum;
  const settings = (changes = {}) => {
    const statements = Object.entries({ ...STATEMENTS, ...changes }).map(([name, sql]) => [
      name,
      typeof sql === 'string' ? quoted(sql) : sql,
    ]);
    return {
      signInBackend: 'sql',
      sqlAuth: { ...asPdo(forum), passcrypt: 'ssha', ...Object.fromEntries(statements) },
    };
  };
  const site = useWiki(async () => ((forum = await forumDatabase()), settings()));
  const root = (wiki = site) => wiki.as('Root', 'password');
  const add = (user, groups, wiki = site) =>
    root(wiki).call('dokuwiki.createUser', {
      user,
      name: `${user}'s name`,
      mail: `${user}@example.org`,
      groups,
      password: 'password',
    });

  it('signs a user in, with the default group added', async () => {
    assert.deepEqual((await root().call('core.whoAmI')).groups, ['user', 'admin']);
    for (const login of ['Root', "' or '1'='1"])
      await assert.rejects(site.as(login, 'wrong').call('core.whoAmI'), { status: 401 });
  });

  it('adds, lists, counts, changes and removes users', async () => {
    for (const user of ['ann', 'bob', 'cy']) assert.equal(await add(user, ['staff']), true);
    assert.equal(await add('ann', []), false);
    assert.deepEqual(
      (await root().all('users', 'auth.listUsers', { group: 'sta', limit: 2 })).map(({ login }) => login),
      ['ann', 'bob', 'cy'],
    );
    assert.equal(await root().call('auth.countUsers', { mail: 'bob@' }), 1);

    await root().call('auth.updateUser', 'bob', {
      login: 'rob',
      name: 'Rob',
      groups: ['new'],
      password: 'another one',
    });
    const { login, name, mail, groups } = await site.as('rob', 'another one').call('core.whoAmI');
    assert.deepEqual([login, name, mail, groups], ['rob', 'Rob', 'bob@example.org', ['user', 'new']]);
    assert.match((await withSql(forum, (knex) => knex('user').where({ login }).first())).pass, /^\{SSHA\}/);
    await assert.rejects(root().call('auth.updateUser', 'rob', { login: 'ann' }), { code: 405 });

    assert.equal(await root().call('plugin.usermanager.deleteUser', 'rob'), true);
    await assert.rejects(site.as('rob', 'another one').call('core.whoAmI'), { status: 401 });
  });

  it('stores nothing of a write whose last statement fails, and says why only with debug', async () => {
    for (const debug of [false, true]) {
      const other = await startWiki(settings({ 'join-group': 'insert into nowhere values (:uid)', debug }));
      await assert.rejects(
        add('half', ['x'], other),
        (fault) => fault.status === 503 && /join-group/.test(fault.message) === debug,
      );
      await other.stop();
    }
    assert.deepEqual(await withSql(forum, (knex) => knex('user').where({ login: 'half' })), []);
  });

  it('changes only what it is asked to', async () => {
    await add('ann', ['a', 'b']);
    const other = await startWiki(settings({ 'update-user-pass': 'update "user" set pass = \'\'' }));
    for (const changes of [{ mail: 'new@example.org' }, { groups: ['b', 'c'] }])
      await root(other).call('auth.updateUser', 'ann', changes);
    const { name, mail, groups } = await site.as('ann', 'password').call('core.whoAmI');
    assert.deepEqual([name, mail, groups], ["ann's name", 'new@example.org', ['user', 'b', 'c']]);
  });

  const selecting = (column, where = 'login = :user') =>
    `select id as uid, login as "user", name, mail, ${column} from "user" where ${where}`;
  // The statements, and what comes of trying the password "pw" and the name "R".
  const checks = {
    'a clear password': [{ 'select-user': selecting('name as clear') }, [401, 'Root']],
    'an empty clear password': [{ 'select-user': selecting("'' as clear") }, [401, 401]],
    'a hash beside a clear password': [
      { 'select-user': selecting('name as clear, pass as hash') },
      ['Root', 401],
    ],
    'a statement that checks it': [
      { 'check-pass': 'select id from "user" where id = :uid and name = :clear' },
      [401, 'Root'],
    ],
    'two rows for one login': [
      { 'select-user': `${selecting('pass as hash')} union all ${selecting('pass')}` },
      [503, 503],
    ],
    'a row with no password': [{ 'select-user': selecting('pass') }, [503, 503]],
  };
  for (const [name, [statements, expected]] of Object.entries(checks)) {
    it(`lets in only the right password with ${name}`, async () => {
      const other = await startWiki(settings(statements));
      assert.deepEqual(
        [await other.as('Root', 'password').who(), await other.as('Root', 'R').who()],
        expected,
      );
      assert.equal(await other.as('ghost', 'R').who(), 401);
    });
  }

  it('reads NULL as empty', async () => {
    const select =
      'select id as uid, login as "user", name, null as mail, pass as hash from "user" where login = :user';
    assert.equal(
      (await root(await startWiki(settings({ 'select-user': select }))).call('core.whoAmI')).mail,
      '',
    );
  });

  it('has only the abilities whose statements it has', async () => {
    const optional = Object.keys(STATEMENTS).filter((name) => !name.startsWith('select-user'));
    const other = await startWiki(settings(Object.fromEntries(optional.map((name) => [name, '']))));
    assert.deepEqual(await root(other).call('auth.getAbilities'), []);
  });

  it('can check the password in SQL, and names a statement that it lacks', async () => {
    const other = await startWiki(
      settings({
        'check-pass': 'select id from "user" where id = :uid and pass = :hash',
        passcrypt: 'md5',
        'delete-user': '',
      }),
    );
    await add('ann', [], other);
    await assert.rejects(other.as('Root', 'wrong').call('core.whoAmI'), { status: 401 });
    assert.ok(!(await root(other).call('auth.getAbilities')).includes('remove'));
    await assert.rejects(root(other).call('dokuwiki.deleteUsers', ['ann']), {
      code: -32004,
      message: /delete-user/,
    });
    await other.stop();
  });

  it('gives 503 when its database is gone, and stops the start when it is set up wrongly', async () => {
    const other = await startWiki(settings({ dsn: 'sqlite:no/such/forum.sqlite' }));
    await assert.rejects(root(other).call('core.whoAmI'), { status: 503 });
    await other.stop();
    await assert.rejects(startWiki(settings({ 'select-user': '' })), /sqlAuth\.select-user/);
  });
});
