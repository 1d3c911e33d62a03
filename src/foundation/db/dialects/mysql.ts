import createKnex, { type Knex } from 'knex';
import type { Connection } from 'mysql2';
import { createHash } from 'node:crypto';
import { standardAmong, type Dialect } from './dialect.js';
import { mysqlDriver } from './mysql-connection.js';
import { serverConfig, stopWatching } from './server-pool.js';

const TABLE_MARK = 'wikiwire';
const WEEK_SECONDS = 7 * 24 * 3600;
// MySQL skips what stands in /*M! */, and MariaDB skips what is marked for MySQL 5.7 or later.
const NO_WAIT_LIMITS =
  `set innodb_lock_wait_timeout = ${WEEK_SECONDS}, lock_wait_timeout = ${WEEK_SECONDS} ` +
  '/*M! , max_statement_time = 0 */ /*!50708 , max_execution_time = 0 */';

export const mysql: Dialect = {
  connect(url, base) {
    const knex = createKnex({ ...base, ...serverConfig(mysqlDriver(url, 'own')) });
    return Promise.resolve({ reader: knex, writer: knex });
  },

  execute: (connection, { sql, values }) =>
    new Promise((resolve, reject) => {
      (connection as Connection).query(sql, [...values], (error, rows) =>
        error ? reject(error) : resolve(Array.isArray(rows) ? rows : []),
      );
    }),

  foreignConfig: (url) => serverConfig(mysqlDriver(url, 'foreign')),

  // Prepared on the server, so that it is safe in any SQL mode. MySQL takes no double for a LIMIT, but a string.
  executeForeign: (connection, parts, values) =>
    new Promise((resolve, reject) => {
      const bound = values.map((value) => (typeof value === 'number' ? String(value) : value));
      (connection as Connection).execute(parts.join('?'), bound, (error, rows) =>
        error ? reject(error) : resolve(Array.isArray(rows) ? rows : []),
      );
    }),

  functions: {
    position: 'instr',
    utf8Of: (text) => `cast(${text} as binary)`,
  },
  snapshot: { isolationLevel: 'repeatable read' },
  lockState: 'select * from wiki_state for update',
  selectPlace: 'select database() as place',

  async liftDeadlines(transaction) {
    await transaction.raw(
      `${NO_WAIT_LIMITS}, wait_timeout = ${WEEK_SECONDS} /*M! , idle_transaction_timeout = 0 */`,
    );
    await stopWatching(transaction);
  },

  takenNames: (knex) => tablesOf(knex).whereNot({ table_comment: TABLE_MARK }).pluck<string[]>('name'),

  // The connection that holds the lock does the work, so the lock outlasts a statement that a killed process left
  // running. Without autocommit, a migration's rows and its entry in the ledger are stored together or not at all.
  exclusively: (knex, work) =>
    knex.transaction(async (holder) => {
      await stopWatching(holder);
      await holder.raw(`${NO_WAIT_LIMITS}, autocommit = 0, default_storage_engine = InnoDB`);
      const name = await migrationLockOf(holder);
      const [lock] = await rows<{ held: number }>(holder, 'select get_lock(?, 3600) as held', [name]);
      if (lock?.held !== 1) throw new Error('another process has been migrating it for an hour');
      try {
        await work(holder);
        await holder.raw('commit');
      } finally {
        await holder.raw('rollback');
        await holder.raw('select release_lock(?)', [name]);
      }
    }),

  among: standardAmong,

  onDuplicate: (_key, assignments) =>
    `on duplicate key update ${assignments((column) => `values(${column})`)}`,

  async columnTypes(knex) {
    // The default collations equate "côte" with "cote", and utf8mb4_bin equates "a" with "a ".
    const [server] = await rows<{ version: string }>(knex, 'select version() as version');
    const collation = server?.version.includes('MariaDB') ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin';
    const exact = `character set utf8mb4 collate ${collation}`;
    return { name: (length) => `varchar(${length}) ${exact}`, text: `longtext ${exact}`, bytes: 'longblob' };
  },

  async createTable(knex, name, define) {
    // MySQL cannot roll back a definition, so an interrupted migration leaves tables that were never used.
    if (await tablesOf(knex).where({ name, table_comment: TABLE_MARK }).first<unknown>()) {
      if ((await knex(name).first<unknown>()) && !(await isUnused(knex)))
        throw new Error(
          `the table ${name} has rows, but knex_migrations has lost the migration that made it`,
        );
      await knex.schema.dropTable(name);
    }
    await knex.schema.createTable(name, (table) => {
      table.engine('InnoDB');
      table.comment(TABLE_MARK);
      define(table);
    });
  },
};

/** Lock names are server-wide and at most 64 characters long. MySQL 9.6 has no md5() of its own. */
async function migrationLockOf(knex: Knex): Promise<string> {
  const [database] = await rows<{ place: string | null }>(knex, mysql.selectPlace);
  if (!database?.place) throw new Error('its URL names no database; add one, as in mysql://user@host/wiki');
  return `wikiwire.${createHash('md5').update(database.place).digest('hex')}`;
}

function tablesOf(knex: Knex): Knex.QueryBuilder {
  const tables = knex('information_schema.tables')
    .select('table_name as name', 'table_comment as table_comment')
    .whereRaw('table_schema = database()');
  return knex.from(tables.as('tables'));
}

/** Release 0.1.0 could be killed between a migration's first rows and its entry in the ledger. */
async function isUnused(knex: Knex): Promise<boolean> {
  if (!(await knex.schema.hasTable('wiki_state'))) return false;
  return (await knex('wiki_state').where({ last_change: 0, access_epoch: 0 }).first<unknown>()) !== undefined;
}

async function rows<Row>(knex: Knex, sql: string, values: readonly string[] = []): Promise<Row[]> {
  const [found = []] = await knex.raw<Row[][]>(sql, values);
  return found;
}
