import { access, mkdir, open } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import createKnex, { type Knex } from 'knex';
import { LRUCache } from 'lru-cache';
import type { Database as Connection, Statement } from 'sqlite3';
import { classifyError } from '../errors.js';
import { standardAmong, standardOnDuplicate, type Dialect } from './dialect.js';
import { WalIndexMark } from './sqlite-commit-mark.js';

// The only file that knows which SQLite driver is in use.
const DRIVER = 'sqlite3';
const READERS = { size: 2, cacheKib: 2048 };
// With less, a large write spills its pages to the log again and again.
const WRITER = { size: 1, cacheKib: 8192 };
const BUSY_TIMEOUT_MS = 10_000;
const APPLICATION_ID = 0x77696b69;

interface PreparingConnection extends Connection {
  statements: LRUCache<string, Statement>;
}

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
    return {
      reader: pool(filename, READERS, base),
      writer: pool(filename, WRITER, base),
      commitMark: new WalIndexMark(filename),
    };
  },

  async execute(pooled, { sql, values }) {
    const connection = pooled as PreparingConnection;
    const statement = connection.statements.get(sql) ?? (await prepare(connection, sql));
    return new Promise((resolve, reject) => {
      // A statement that found the database busy counts as running until it is reset, and makes commits fail.
      statement.all(values, (error, rows) => (error ? statement.reset(() => reject(error)) : resolve(rows)));
    });
  },

  foreignConfig(url) {
    // Opening a file that is not there would create it.
    const connection = (): Promise<{ filename: string }> =>
      access(pathOf(url)).then(() => ({ filename: pathOf(url) }));
    return { client: DRIVER, connection, useNullAsDefault: true, pool: { min: 0, max: 1 } };
  },

  executeForeign: (connection, parts, values) =>
    new Promise((resolve, reject) => {
      (connection as Connection).all(parts.join('?'), values, (error, rows) =>
        error ? reject(error) : resolve(rows),
      );
    }),

  functions: { position: 'instr', length: 'length' },
  snapshot: {},
  // SQLite has no FOR UPDATE. An update that matches no row takes the write lock and writes nothing.
  lockState: ['update wiki_state set id = id where id = 0', 'select * from wiki_state'],

  exclusively: (knex, work) =>
    knex.transaction(async (transaction) => {
      await transaction.raw(`pragma application_id = ${APPLICATION_ID}`);
      await work(transaction);
    }),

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

/** The file holds OAuth secrets. An existing one is not opened: closing it would drop this process's locks. */
async function createPrivately(filename: string): Promise<void> {
  await mkdir(dirname(filename), { recursive: true });
  try {
    await (await open(filename, 'wx', 0o600)).close();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}

function pool(filename: string, { size, cacheKib }: typeof READERS, base: Knex.Config): Knex {
  const afterCreate = (connection: PreparingConnection, done: (error?: unknown) => void): void => {
    configure(connection, cacheKib).then(() => done(), done);
  };
  return createKnex({
    ...base,
    client: DRIVER,
    connection: { filename },
    useNullAsDefault: true,
    pool: { min: size, max: size, afterCreate },
  });
}

async function configure(connection: PreparingConnection, cacheKib: number): Promise<void> {
  connection.statements = new LRUCache({ max: 200, dispose: (statement) => statement.finalize() });
  const close = connection.close.bind(connection);
  connection.close = (callback) => {
    // SQLite refuses to close a connection that still has prepared statements.
    connection.statements.clear();
    close(callback);
  };
  const exec = promisify(connection.exec.bind(connection));
  await exec(`pragma busy_timeout = ${BUSY_TIMEOUT_MS}`);
  await enterWalMode(exec);
  await exec('pragma synchronous = full; pragma temp_store = memory; pragma journal_size_limit = 67108864');
  await exec(`pragma cache_size = -${cacheKib}`);
}

/** SQLite does not wait for the lock that this switch needs, so processes that start together must retry. */
async function enterWalMode(exec: (sql: string) => Promise<void>): Promise<void> {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      return await exec('pragma journal_mode = wal');
    } catch (error) {
      if (classifyError(error) !== 'conflict' || Date.now() > deadline) throw error;
      await sleep(5 + Math.random() * 20);
    }
  }
}

function prepare(connection: PreparingConnection, sql: string): Promise<Statement> {
  return new Promise((resolve, reject) => {
    const statement = connection.prepare(sql, (error: Error | null) => {
      if (error) return reject(error);
      // Two calls in one transaction can prepare the same text at once. The cache owns only one of them.
      const known = connection.statements.get(sql);
      if (known) statement.finalize();
      else connection.statements.set(sql, statement);
      resolve(known ?? statement);
    });
  });
}
