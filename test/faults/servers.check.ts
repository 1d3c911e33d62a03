import assert from 'node:assert/strict';
import { migrations } from '../../schema/index.js';
import { createLog } from '../../src/foundation/base/log.js';
import { poolConfig } from '../../src/foundation/db/database.js';
import { dialectNamed } from '../../src/foundation/db/dialects/index.js';
import { migrate } from '../../src/foundation/db/migrate.js';
import { TABLES } from '../../src/foundation/db/tables.js';
import { wikiwire } from '../support/cli.js';
import { atEnd, newDatabase, withSql } from '../support/database.js';
import { range } from '../support/waiting.js';
import { startWiki } from '../support/wiki.js';
import { Appenders } from './appenders.js';
import { assertRecovers, health, statusOf } from './callers.js';
import { useOwnServer } from './own-databases.js';
import { startPgBouncer } from './pgbouncer.js';
import { startRelay } from './relay.js';

const sql = (url, text) => withSql(url, (knex) => knex.raw(text));
const nameOf = (url) => new URL(url).pathname.slice(1);

/** Two wikis start together on an empty database, write at once, and see each other's writes. */
async function assertServes(database) {
  const sites = await Promise.all([startWiki({ database }), startWiki({ database })]);
  for (const text of ['first', 'côte \\ 😀', 'third']) {
    await sites[0].pages({ start: text });
    assert.equal(await sites[1].admin.call('core.getPage', 'start'), text);
  }
  // These are counted by single statements, outside the write lock.
  const guesses = range(4).map((n) => statusOf(sites[n % 2].as('nobody', `guess${n}`), 'core.whoAmI'));
  assert.deepEqual(await Promise.all(guesses), [401, 401, 401, 401]);
  const appenders = new Appenders('shared', (n) => sites[n % 2].admin);
  await appenders.more(40);
  await appenders.verify(sites[0].admin, database);
  assert.deepEqual(appenders.refusals, []);
  return sites;
}

async function assertSavesAll(site) {
  for (const n of range(10))
    assert.equal(await statusOf(site.admin, 'core.savePage', `after${n}`, 'text'), 200);
}

describe('PostgreSQL', function () {
  this.timeout(90_000);
  const server = useOwnServer('PostgreSQL');
  const setDefault = (url, setting) => sql(server.url, `alter database ${nameOf(url)} set ${setting}`);
  const preparedOn = ({ wiki }) =>
    wiki.database.write(({ knex }) => knex('pg_prepared_statements').pluck('name'));

  for (const [how, reach] of Object.entries({
    directly: (url) => url,
    'through PgBouncer': startPgBouncer,
  })) {
    describe(`reached ${how}`, () => {
      let database, url;
      beforeEach(async () => (url = await reach((database = await newDatabase(server.url)))));

      it('serves, with prepared statements only where they last', async () => {
        const [site] = await assertServes(url);
        assert.equal((await preparedOn(site)).length > 0, how === 'directly');
      });

      it('serves whatever isolation is the default', async () => {
        await setDefault(database, "default_transaction_isolation = 'serializable'");
        const [{ wiki }] = await assertServes(url);
        const counts = range(20).map(() => wiki.database.writer('sign_in_failures').increment('failures', 1));
        assert.deepEqual(new Set(await Promise.all(counts)), new Set([1]));
      });

      it("keeps to the URL's schema, beside another program's tables", async () => {
        await sql(database, 'create table users (id int); create table pages (id int)');
        await withSql(database, (knex) =>
          knex.schema.createTable('knex_migrations', (t) => t.string('name')),
        );
        await sql(database, "insert into knex_migrations values ('20240101_shop.js')");
        await assertServes(`${url}?schema=${encodeURIComponent('Our "wiki".1')}`);
        const tablesIn = (schemaname) =>
          withSql(url, (knex) =>
            knex('pg_tables').where({ schemaname }).orderBy('tablename').pluck('tablename'),
          );
        assert.deepEqual(await tablesIn('public'), ['knex_migrations', 'pages', 'users']);
        assert.equal((await tablesIn('Our "wiki".1')).length, Object.keys(TABLES).length + 2);
        // Another program on the same pooler gets the sessions as they were.
        for (let turn = 0; turn < 4; turn++)
          assert.deepEqual((await sql(url, 'select * from users')).rows, []);
      });

      it('drops the connections that have turned read-only', async () => {
        const site = await startWiki({ database: url });
        await setDefault(database, 'default_transaction_read_only = on');
        await sql(
          server.url,
          `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${nameOf(url)}'`,
        );
        await Promise.allSettled(range(8).map(() => site.wiki.database.reader.raw('select pg_sleep(0.05)')));
        assert.equal(await statusOf(site.admin, 'core.savePage', 'during', 'text'), 503);
        assert.equal(await health(site), 200);
        // Only new connections get this, as only they would reach a new primary.
        await Promise.all(range(8).map(() => site.wiki.database.reader.raw('select pg_sleep(0.05)')));
        await setDefault(database, 'default_transaction_read_only = off');
        // A pooler's own connections go one at a time.
        if (how !== 'directly') await assertRecovers(site);
        await assertSavesAll(site);
      });
    });
  }

  it('is refused for having no TLS, unless the URL only prefers it', async () => {
    const database = await newDatabase(server.url);
    await assert.rejects(startWiki({ database: `${database}?sslmode=prefer` }), /does not support SSL/);
    await startWiki({ database: `${database}?sslmode=prefer&uselibpqcompat=true` });
  });

  it('migrates and copies through a pooler that has one connection', async () => {
    const [from, to] = [await newDatabase(server.url), await newDatabase(server.url)];
    const pooled = await startPgBouncer(to, 1);
    await (await startWiki({ database: from })).pages({ start: 'copied' });
    const { status, stderr } = await wikiwire(['copy', '--database', from, '--to', pooled]);
    assert.equal(status, 0, stderr);
    assert.equal(await (await startWiki({ database: pooled })).admin.call('core.getPage', 'start'), 'copied');
  });

  it('does not hide a wiki of 0.1.0, which ignored ?schema=', async () => {
    const database = await newDatabase(server.url);
    await migrateOnce(database, new Map([...migrations].slice(0, 5)));
    await assert.rejects(startWiki({ database: `${database}?schema=wiki` }), /wiki of release 0.1.0/);
    await (await startWiki({ database: `${database}?schema=public` })).pages({ start: 'upgraded' });
    const second = await startWiki({ database: `${database}?schema=wiki` });
    assert.deepEqual(await second.admin.call('core.listPages'), []);
  });
});

async function migrateOnce(url, known) {
  const { writer } = await dialectNamed(url).connect(url, poolConfig(2, createLog('silent')));
  await migrate(writer, known).finally(() => writer.destroy());
}

describe('MariaDB', function () {
  this.timeout(120_000);
  const server = useOwnServer('MariaDB');

  async function setGlobals(settings) {
    const set = (values) => sql(server.url, `set ${values.map((value) => `global ${value}`).join(', ')}`);
    await set(Object.entries(settings).map(([name, value]) => `${name} = ${value}`));
    atEnd(() => set(Object.keys(settings).map((name) => `${name} = default`)));
  }

  it("serves whatever the server's defaults are", async () => {
    const database = await newDatabase(server.url);
    await setGlobals({
      autocommit: 0,
      completion_type: "'CHAIN'",
      tx_isolation: "'READ-UNCOMMITTED'",
      sql_mode: "'ANSI,NO_BACKSLASH_ESCAPES,EMPTY_STRING_IS_NULL'",
      sql_safe_updates: 1,
      sql_select_limit: 1,
      default_storage_engine: 'MyISAM',
    });
    const [{ wiki }] = await assertServes(database);
    const seenMeanwhile = await wiki.database.write(async ({ knex }) => {
      await knex('stored_settings').insert({ name: 'uncommitted', value: '1' });
      return wiki.database.reader('stored_settings');
    });
    assert.deepEqual(seenMeanwhile, []);
  });

  it("lets the sql backend see a user's removal without autocommit", async () => {
    const dsn = await newDatabase(server.url);
    await sql(dsn, "create table members select 'ann' as user, 'Ann' as name, '' as mail, 'pw' as clear");
    await setGlobals({ autocommit: 0 });
    const sqlAuth = {
      dsn,
      'select-user': 'select * from members where user = :user',
      'select-user-groups': "select 'user' as `group`",
    };
    const { wiki } = await startWiki({ database: await newDatabase(''), signInBackend: 'sql', sqlAuth });
    assert.equal((await wiki.backends.chosen().find('ann')).name, 'Ann');
    await withSql(dsn, (knex) => knex.transaction((other) => other('members').delete()));
    assert.equal(await wiki.backends.chosen().find('ann'), undefined);
  });

  it('drops the connections that have turned read-only', async () => {
    const database = await newDatabase(server.url);
    await sql(server.url, `grant all on ${nameOf(database)}.* to wiki@localhost identified by 'pw'`);
    const site = await startWiki({ database: database.replace('root@', 'wiki:pw@') });
    const fillPool = () =>
      Promise.all(range(8).map(() => site.wiki.database.reader.raw('select sleep(0.05)')));
    await fillPool();
    await setGlobals({ read_only: 1 });
    assert.equal(await statusOf(site.admin, 'core.savePage', 'during', 'text'), 503);
    await setGlobals({ read_only: 0, tx_read_only: 1 });
    await fillPool();
    // Only new connections get this, as only they would reach a new primary.
    await setGlobals({ tx_read_only: 0 });
    await assertSavesAll(site);
  });

  it('is refused for having no TLS, unless the URL only prefers it', async () => {
    const database = await newDatabase(server.url);
    await assert.rejects(startWiki({ database: `${database}?ssl-mode=REQUIRED` }), /does not support secure/);
    await startWiki({ database: `${database}?ssl-mode=PREFERRED` });
  });

  const definitionsOf = (url) =>
    withSql(url, async (knex) => {
      const tables = Object.keys(TABLES).map((table) => knex.raw('show create table ??', [table]));
      return (await Promise.all(tables)).map(([[row]]) => row['Create Table']);
    });

  it('migrates after a kill at every statement that changes something', async () => {
    const [database, undisturbed] = [await newDatabase(server.url), await newDatabase(server.url)];
    const future = async ({ knex, createTable }) => {
      await createTable('future', (table) => table.integer('id'));
      await knex('future').insert({ id: 1 });
      await knex('wiki_state').increment('segment_epoch', 1);
    };
    const inUse = ({ knex }) => knex('wiki_state').update({ access_epoch: 1 });
    const known = new Map([...migrations, ['998-in-use', inUse], ['999-future', future]]);
    await migrateOnce(undisturbed, known);

    // To the server a killed process is a connection that ends, perhaps while its last statement still runs.
    const relay = await startRelay(database);
    const killedAt = new Set();
    relay.onSent = (packet, link) => {
      const statement = packet.slice(5).replace(/'\d{4}-[^']*'/, 'TIME');
      if (!/^(create|alter|drop|insert|update|delete|commit)/i.test(statement) || killedAt.has(statement))
        return;
      killedAt.add(statement);
      link.isLost = true;
      link.upstream.end();
      link.client.destroy();
    };
    for (let kills = -1; kills < killedAt.size;) {
      kills = killedAt.size;
      await migrateOnce(relay.url, known).catch((error) => assert.ok(killedAt.size > kills, error));
    }

    assert.ok(killedAt.size > Object.keys(TABLES).length + known.size);
    assert.deepEqual(await definitionsOf(database), await definitionsOf(undisturbed));
    for (const table of ['wiki_state', 'access_rules', 'future']) {
      const rowsIn = (url) => withSql(url, (knex) => knex(table));
      assert.deepEqual(await rowsIn(database), await rowsIn(undisturbed));
    }
  });

  it('migrates what 0.1.0 left when it was killed after its first rows', async () => {
    for (const last of ['001-pages', '003-accounts']) {
      const database = await newDatabase(server.url);
      await migrateOnce(database, new Map([...migrations].filter(([name]) => name <= last)));
      await sql(database, `delete from knex_migrations where name = '${last}'`);
      await sql(database, 'update knex_migrations_lock set is_locked = 1');
      await (await startWiki({ database })).pages({ start: 'text' });
    }
  });

  it('drops no rows of a wiki whose ledger is lost', async () => {
    const database = await newDatabase(server.url);
    await (await startWiki({ database })).pages({ start: 'text' });
    await sql(database, 'delete from knex_migrations');
    await assert.rejects(startWiki({ database }), /the table pages has rows/);
    assert.deepEqual(await withSql(database, (knex) => knex('pages').pluck('id')), ['start']);
  });
});
