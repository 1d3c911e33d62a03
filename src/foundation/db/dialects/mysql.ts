import createKnex, { type Knex } from 'knex';
import type { Connection } from 'mysql2';
import { standardAmong, type Dialect } from './dialect.js';

const TABLE_MARK = 'wikiwire';
// Lock names are server-wide and at most 64 characters long.
const MIGRATION_LOCK = "concat('wikiwire.', md5(database()))";

export const mysql: Dialect = {
  connect(url, base) {
    const afterCreate = (connection: Connection, done: (error: unknown) => void): void => {
      // Whatever the server's default: never cut a value silently, and keep the escapes the driver relies on.
      connection.query("set session sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION'", done);
    };
    const knex = createKnex({ ...base, ...mysql.foreignConfig(url), pool: { ...base.pool, afterCreate } });
    return Promise.resolve({ reader: knex, writer: knex });
  },

  execute: (connection, { sql, values }) =>
    new Promise((resolve, reject) => {
      (connection as Connection).query(sql, [...values], (error, rows) =>
        error ? reject(error) : resolve(Array.isArray(rows) ? rows : []),
      );
    }),

  foreignConfig(url) {
    const uri = url.replace(/^mariadb:/i, 'mysql:');
    return {
      client: 'mysql2',
      connection: { uri, charset: 'utf8mb4', decimalNumbers: true, connectTimeout: 5000 },
    };
  },

  // Prepared on the server, so that it is safe in any SQL mode. MySQL takes no double for a LIMIT, but a string.
  executeForeign: (connection, parts, values) =>
    new Promise((resolve, reject) => {
      const bound = values.map((value) => (typeof value === 'number' ? String(value) : value));
      (connection as Connection).execute(parts.join('?'), bound, (error, rows) =>
        error ? reject(error) : resolve(Array.isArray(rows) ? rows : []),
      );
    }),

  functions: { position: 'instr', length: 'char_length' },
  snapshot: { isolationLevel: 'repeatable read' },
  lockState: ['select * from wiki_state for update'],

  exclusively: (knex, work) =>
    knex.transaction(async (holder) => {
      const [lock] = await rows<{ held: number }>(holder, `select get_lock(${MIGRATION_LOCK}, 3600) as held`);
      if (lock?.held !== 1) throw new Error('another process has been migrating it for an hour');
      try {
        await work(knex);
      } finally {
        await holder.raw(`select release_lock(${MIGRATION_LOCK})`);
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
    const leftover: unknown = await knex('information_schema.tables')
      .whereRaw('table_schema = database()')
      .where({ table_name: name, table_comment: TABLE_MARK })
      .first<unknown>('table_name');
    if (leftover && !(await knex(name).first<unknown>())) await knex.schema.dropTable(name);
    await knex.schema.createTable(name, (table) => {
      table.engine('InnoDB');
      table.comment(TABLE_MARK);
      define(table);
    });
  },
};

async function rows<Row>(knex: Knex, sql: string): Promise<Row[]> {
  const [found = []] = await knex.raw<Row[][]>(sql);
  return found;
}
