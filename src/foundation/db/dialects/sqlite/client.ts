import { createRequire } from 'node:module';
import type { Knex } from 'knex';
import { AddonConnection } from './addon-connection.js';
import { HAS_BUILT_IN } from './built-in.js';
import type { Connection } from './connection.js';
import type { DirectReader } from './direct-reader.js';
import { ThreadConnection } from './thread-connection.js';

interface Query {
  readonly sql: string;
  readonly method?: string;
  readonly bindings?: readonly unknown[];
  readonly returning?: unknown;
}

const KnexSqlite = createRequire(import.meta.url)('knex/lib/dialects/sqlite3/index.js') as typeof Knex.Client;

const COUNTING_METHODS = new Set<unknown>(['insert', 'update', 'counter', 'del']);

/** Knex's SQLite dialect, on node:sqlite where Node.js has it and otherwise on sqlite3. */
export class SqliteClient extends KnexSqlite {
  directReader: DirectReader | undefined;

  /** Knex would load sqlite3 here, needed or not. */
  override initializeDriver(): void {
    this.driver = HAS_BUILT_IN ? 'node:sqlite' : 'sqlite3';
  }

  override async acquireRawConnection(): Promise<Connection> {
    const { filename } = this.connectionSettings as { filename: string };
    return HAS_BUILT_IN ? new ThreadConnection(filename) : AddonConnection.open(filename);
  }

  override destroyRawConnection(connection: Connection): Promise<void> {
    return connection.close();
  }

  override destroy(callback: unknown): unknown {
    this.directReader?.close();
    return super.destroy(callback);
  }

  override validateConnection(connection: Connection): Promise<boolean> {
    return Promise.resolve(connection.isOpen);
  }

  /** Adds to `query` what Knex's `processResponse` reads. */
  async _query(connection: Connection, query: Query): Promise<Query> {
    const { sql, method, bindings, returning } = query;
    const outcome =
      COUNTING_METHODS.has(method) && !returning
        ? { context: await connection.run(sql, bindings) }
        : { response: await connection.all(sql, bindings) };
    return Object.assign(query, outcome);
  }
}
