import type { Knex } from 'knex';
import type { Migration, MigrationTools } from '../../../schema/migration.js';
import { VERSION } from '../base/package-info.js';
import type { ColumnTypes } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';

type Migrations = ReadonlyMap<string, Migration>;

const LEDGER = 'knex_migrations';

/** Brings the schema up to date. Safe when several processes start at once. */
export async function migrate(writer: Knex, migrations: Migrations): Promise<void> {
  if (await isCurrent(writer, migrations)) return;
  await dialectOf(writer).exclusively(writer, async (knex) => {
    if (await isCurrent(knex, migrations)) return;
    const types = await dialectOf(knex).columnTypes(knex);
    const config = { tableName: LEDGER, migrationSource: source(migrations, types) };
    // Knex's own lock is a flag that a crash leaves set. The lock held here makes clearing it safe.
    if (await knex.schema.hasTable(`${LEDGER}_lock`)) await knex.migrate.forceFreeMigrationsLock(config);
    await knex.migrate.latest(config);
  });
}

async function isCurrent(knex: Knex, migrations: Migrations): Promise<boolean> {
  if (!(await knex.schema.hasTable(LEDGER))) return false;
  const applied = await knex(LEDGER).pluck<string[]>('name');
  const unknown = applied.filter((name) => !migrations.has(name));
  if (unknown.length > 0) {
    throw new Error(
      `it is newer than wikiwire ${VERSION}, which does not know the migration ${unknown.join(', ')}; ` +
        'upgrade wikiwire',
    );
  }
  return applied.length === migrations.size;
}

function source(migrations: Migrations, types: ColumnTypes): Knex.MigrationSource<string> {
  const up = async (name: string, knex: Knex): Promise<void> => migrations.get(name)?.(toolsFor(knex, types));
  const down = (): Promise<void> => Promise.reject(new Error('Migrations only go forward; restore a backup'));
  return {
    getMigrations: () => Promise.resolve([...migrations.keys()]),
    getMigrationName: (name) => name,
    getMigration: (name) => Promise.resolve({ up: (knex) => up(name, knex), down }),
  };
}

function toolsFor(knex: Knex, types: ColumnTypes): MigrationTools {
  const dialect = dialectOf(knex);
  return {
    knex,
    types,
    createTable: (table, define, clustered = false) => dialect.createTable(knex, table, define, clustered),
    async addColumn(table, name, define) {
      if (await knex.schema.hasColumn(table, name)) return;
      await knex.schema.alterTable(table, (builder) => void define(builder, name));
    },
    async addIndex(table, column) {
      try {
        await knex.schema.alterTable(table, (builder) => builder.index(column));
      } catch (error) {
        if ((error as { code?: string }).code !== 'ER_DUP_KEYNAME') throw error;
      }
    },
  };
}
