import assert from 'node:assert/strict';
import { migrations } from '../../../schema/index.js';
import { migrate } from '../../../src/foundation/db/migrate.js';
import { TABLES } from '../../../src/foundation/db/tables.js';
import { openWiki } from '../../../src/index.js';
import { newDatabase, withSql } from '../../support/database.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const createTable = (database, name) =>
  withSql(database, (knex) => knex.schema.createTable(name, (table) => table.string('name')));

const wikiTablesIn = (database) =>
  withSql(database, async (knex) => {
    const found = [];
    for (const name of [...Object.keys(TABLES), 'knex_migrations', 'knex_migrations_lock'])
      if (await knex.schema.hasTable(name)) found.push(name);
    return found;
  });

describe("another program's database", () => {
  it('is refused, untouched, where its tables have names that the wiki needs', async () => {
    const database = await newDatabase();
    for (const name of ['users', 'media']) await createTable(database, name);
    await assert.rejects(openWiki({ database }), /names that are taken: users, media; give the wiki a/);
    assert.deepEqual(await wikiTablesIn(database), ['users', 'media']);
  });

  for (const name of ['20240101120000_shop.js', '001-shop']) {
    it(`is refused, untouched, where Knex has run ${name}`, async () => {
      const database = await newDatabase();
      await createTable(database, 'knex_migrations');
      await withSql(database, (knex) => knex('knex_migrations').insert({ name }));
      await assert.rejects(
        openWiki({ database }),
        /another program keeps its migrations in the table knex_m/,
      );
      assert.deepEqual(await wikiTablesIn(database), ['knex_migrations']);
    });
  }

  it('is shared where no name clashes', async () => {
    const database = await newDatabase();
    await createTable(database, 'orders');
    const site = await startWiki({ database });
    assert.equal(await site.admin.call('core.savePage', 'start', 'text'), true);
  });
});

describe('a later migration', () => {
  const site = useWiki();
  const run = (migration) =>
    migrate(site.wiki.database.writer, new Map([...migrations, ['999-later', migration]]));
  const define = (table) => table.string('name');

  it("names another program's table that is in its way", async () => {
    await createTable(site.database, 'orders');
    await assert.rejects(
      run((tools) => tools.createTable('orders', define)),
      /names that are taken: orders/,
    );
  });

  it('may not define anything after it has changed rows', async () => {
    const rowsFirst = async (tools) => {
      await tools.knex('stored_settings').insert({ name: 'early', value: '1' });
      await tools.createTable('late', define);
    };
    await assert.rejects(run(rowsFirst), /999-later defines something after it has changed rows/);
    assert.deepEqual(await site.wiki.database.reader('stored_settings'), []);
  });
});
