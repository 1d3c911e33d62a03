import type { Knex } from 'knex';
import type { Migration, MigrationTools } from '../../../schema/migration.js';
import { VERSION } from '../base/package-info.js';
import type { ColumnTypes } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';
import { codeOf } from './errors.js';
import { TABLES } from './tables.js';

type Migrations = ReadonlyMap<string, Migration>;

const LEDGER = 'knex_migrations';
const MIGRATION_NAME = /^\d{3}-[a-z-]+$/;

/** Brings the schema up to date. Safe when several processes start at once. */
export async function migrate(writer: Knex, migrations: Migrations): Promise<void> {
  if ((await countApplied(writer, migrations)) === migrations.size) return;
  await dialectOf(writer).exclusively(writer, async (knex) => {
    const applied = await countApplied(knex, migrations);
    if (applied === migrations.size) return;
    if (applied === 0) await refuseClashes(knex, Object.keys(TABLES));
    const types = await dialectOf(knex).columnTypes(knex);
    const config = {
      tableName: LEDGER,
      migrationSource: source(migrations, types),
      disableTransactions: true,
    };
    // Knex's own lock is a flag that a crash leaves set. The lock held here makes clearing it safe.
    if (await knex.schema.hasTable(`${LEDGER}_lock`)) await knex.migrate.forceFreeMigrationsLock(config);
    await knex.migrate.latest(config);
  });
}

async function countApplied(knex: Knex, migrations: Migrations): Promise<number> {
  if (!(await knex.schema.hasTable(LEDGER))) return 0;
  const applied = await knex(LEDGER).pluck<string[]>('name');
  const unknown = applied.filter((name) => !migrations.has(name));
  if (unknown.length === 0) return applied.length;
  if (unknown.length === applied.length || !unknown.every((name) => MIGRATION_NAME.test(name)))
    throw clash(knex, `another program keeps its migrations in the table ${LEDGER}, such as ${unknown[0]}`);
  throw new Error(
    `it is newer than wikiwire ${VERSION}, which does not know the migration ${unknown.join(', ')}; ` +
      'upgrade wikiwire',
  );
}

async function refuseClashes(knex: Knex, tables: readonly string[]): Promise<void> {
  const taken = await dialectOf(knex).takenNames?.(knex);
  const clashes: string[] = [];
  for (const table of tables)
    if (taken ? taken.includes(table) : await knex.schema.hasTable(table)) clashes.push(table);
  if (clashes.length > 0)
    throw clash(knex, `the wiki needs table names that are taken: ${clashes.join(', ')}`);
}

function clash(knex: Knex, problem: string): Error {
  return new Error(`${problem}; ${dialectOf(knex).adviceOnClash ?? 'give the wiki a database of its own'}`);
}

function source(migrations: Migrations, types: ColumnTypes): Knex.MigrationSource<string> {
  const up = (name: string, knex: Knex): Promise<void> =>
    withDefinitionsFirst(knex, name, () => migrations.get(name)?.(toolsFor(knex, types)));
  const down = (): Promise<void> => Promise.reject(new Error('Migrations only go forward; restore a backup'));
  return {
    getMigrations: () => Promise.resolve([...migrations.keys()]),
    getMigrationName: (name) => name,
    getMigration: (name) => Promise.resolve({ up: (knex) => up(name, knex), down }),
  };
}

function toolsFor(knex: Knex, types: ColumnTypes): MigrationTools {
  return {
    knex,
    types,
    async createTable(table, define, clustered = false) {
      await refuseClashes(knex, [table]);
      await dialectOf(knex).createTable(knex, table, define, clustered);
    },
    async addColumn(table, name, define) {
      if (await knex.schema.hasColumn(table, name)) return;
      await knex.schema.alterTable(table, (builder) => void define(builder, name));
    },
    async addIndex(table, column) {
      try {
        await knex.schema.alterTable(table, (builder) => builder.index(column));
      } catch (error) {
        if (codeOf(error) !== 'ER_DUP_KEYNAME') throw error;
      }
    },
  };
}

/** On MySQL a definition commits the rows before it, which running the migration again would change twice. */
async function withDefinitionsFirst(
  knex: Knex,
  name: string,
  run: () => Promise<void> | undefined,
): Promise<void> {
  let hasChangedRows = false;
  const check = ({ sql }: { sql: string }): void => {
    if (hasChangedRows && /^(create|alter|drop|rename)\b/i.test(sql))
      throw new Error(`the migration ${name} defines something after it has changed rows; split it in two`);
    hasChangedRows ||= /^(insert|update|delete)\b/i.test(sql);
  };
  knex.on('query', check);
  try {
    await run();
  } finally {
    knex.removeListener('query', check);
  }
}
