import createKnex, { type Knex } from 'knex';
import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { classifyError } from '../errors.js';
import { standardAmong, standardOnDuplicate, type Dialect } from './dialect.js';
import { HAS_BUILT_IN } from './sqlite/built-in.js';
import { SqliteClient } from './sqlite/client.js';
import type { Connection } from './sqlite/connection.js';
import { DirectReader } from './sqlite/direct-reader.js';
import { erase } from './sqlite/erase.js';
import { createPrivately } from './sqlite/private-file.js';

// A connection is taken until the event loop has seen its answer. With node:sqlite, each costs a thread.
const READERS = { size: HAS_BUILT_IN ? 2 : 4, cacheKib: 2048 };
// With less, a large write spills its pages to the log again and again.
const WRITER = { size: 1, cacheKib: 8192 };
const BUSY_TIMEOUT_MS = 10_000;
// On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore `fullfsync`.
const SETTINGS = [
  'synchronous = full',
  'fullfsync = on',
  'temp_store = memory',
  'journal_size_limit = 67108864',
];
const APPLICATION_ID = 0x77696b69;

export const sqlite: Dialect = {
  async connect(url, base) {
    const path = pathOf(url);
    if (path === ':memory:') {
      const only = pool(path, WRITER, base);
      return { reader: only, writer: only };
    }
    const filename = resolve(path);
    await createPrivately(filename);
    // Readers have their own connections, or every read would wait for the open write transaction.
    const reader = pool(filename, READERS, base);
    if (HAS_BUILT_IN) (reader.client as SqliteClient).directReader = new DirectReader(filename);
    return { reader, writer: pool(filename, WRITER, base) };
  },

  execute: (connection, { sql, values }) => (connection as Connection).all(sql, values),
  readDirectly: (knex, statement) => (knex.client as SqliteClient).directReader?.tryAll(statement),
  executeAll: (connection, statements) => (connection as Connection).runAll(statements),
  overlapsReads: true,

  foreignConfig(url) {
    // Opening a file that is not there would create it.
    const connection = (): Promise<{ filename: string }> =>
      access(pathOf(url)).then(() => ({ filename: pathOf(url) }));
    return { client: SqliteClient, connection, useNullAsDefault: true, pool: { min: 0, max: 1 } };
  },

  executeForeign: (connection, parts, values) => (connection as Connection).all(parts.join('?'), values),

  functions: {
    position: 'instr',
    utf8Of: (text) => `cast(${text} as blob)`,
  },
  // Pages of a table are only joined when a row leaves one.
  onShrinking: (knex, table) => ({ rowid: knex.raw('(select max(rowid) + 1 from ??)', [table]) }),
  snapshot: {},
  // SQLite has no FOR UPDATE. An update that changes nothing takes the write lock and writes nothing.
  lockState: 'update wiki_state set built_up_to = built_up_to returning *',
  selectPlace: "select file as place from pragma_database_list where name = 'main'",

  exclusively: (knex, work) =>
    knex.transaction(async (transaction) => {
      await transaction.raw(`pragma application_id = ${APPLICATION_ID}`);
      await work(transaction);
    }),

  erase: (connection, purge) => erase(connection as Connection, purge),

  onDuplicate: standardOnDuplicate,
  among: standardAmong,

  columnTypes: () => Promise.resolve({ name: () => 'text', text: 'text', bytes: 'blob' }),

  async createTable(knex, name, define, clustered) {
    // Knex has no word for WITHOUT ROWID, so its statements are completed by hand.
    const statements = knex.schema.createTable(name, define).toSQL();
    for (const [index, { sql }] of statements.entries()) {
      await knex.raw(index === 0 && clustered ? `${sql} without rowid` : sql);
    }
  },
};

function pathOf(url: string): string {
  return url.replace(/^sqlite3?:(\/\/)?/i, '');
}

function pool(filename: string, { size, cacheKib }: typeof READERS, base: Knex.Config): Knex {
  const afterCreate = (connection: Connection, done: (error?: unknown) => void): void => {
    configure(connection, cacheKib).then(() => done(), done);
  };
  return createKnex({
    ...base,
    client: SqliteClient,
    connection: { filename },
    useNullAsDefault: true,
    pool: { min: 1, max: size, afterCreate },
  });
}

async function configure(connection: Connection, cacheKib: number): Promise<void> {
  try {
    await connection.all(`pragma busy_timeout = ${BUSY_TIMEOUT_MS}`);
    await enterWalMode(connection);
    for (const setting of [...SETTINGS, `cache_size = -${cacheKib}`])
      await connection.all(`pragma ${setting}`);
  } catch (error) {
    // The pool forgets a connection that it could not set up, whose thread would keep the process alive.
    await connection.close();
    throw error;
  }
}

/** SQLite does not wait for the lock that this switch needs, so processes that start together must retry. */
async function enterWalMode(connection: Connection): Promise<void> {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      await connection.all('pragma journal_mode = wal');
      return;
    } catch (error) {
      if (classifyError(error) !== 'conflict' || Date.now() > deadline) throw error;
      await sleep(5 + Math.random() * 20);
    }
  }
}
