import type { Knex } from 'knex';

export type SqlValue = string | number | Buffer | null;

export interface SqlText {
  /** With `?` for each value. */
  readonly sql: string;
  readonly values: readonly SqlValue[];
  /** Set on statements whose text is fixed, which are worth preparing on the server. */
  readonly name?: string;
  /** Set on a select that finds a few rows by key, so that it takes next to no time however large the wiki is. */
  readonly isByKey?: boolean;
}

export interface Pools {
  readonly reader: Knex;
  readonly writer: Knex;
}

/** Everything in which the supported databases differ. */
export interface Dialect {
  /** `base` holds the options that all pools share. */
  connect(url: string, base: Knex.Config): Promise<Pools>;
  /** Runs one statement on a connection from the pool, and gives its rows. */
  execute(connection: unknown, statement: SqlText): Promise<unknown[]>;
  /** Answers a read by key on the calling thread, where the driver can. */
  readDirectly?(pool: Knex, statement: SqlText): unknown[] | undefined;
  /** Runs statements in one round trip, in order, up to the first that fails. */
  executeAll?(connection: unknown, statements: readonly SqlText[]): Promise<void>;
  /** Whether a connection takes another read before it has answered the last. */
  readonly overlapsReads?: boolean;

  /** Options for a database that belongs to another program, which must be left as it is. */
  foreignConfig(url: string): Knex.Config;
  /** Runs SQL written by someone else, which is cut at each value. Nothing in it is reinterpreted. */
  executeForeign(
    connection: unknown,
    parts: readonly string[],
    values: readonly SqlValue[],
  ): Promise<unknown[]>;
  readonly functions: {
    /** The name of the one for a part's position in a text, or 0. */
    readonly position: string;
    readonly utf8Of: (text: string) => string;
  };
  /** What else to set in a row that shrinks, where it would otherwise keep its room. */
  readonly onShrinking?: (knex: Knex, table: string) => Record<string, Knex.Raw>;
  /** How to open a transaction in which every read sees the same moment. */
  readonly snapshot: Knex.TransactionConfig;
  /** Takes the wiki's write lock, and gives the state row. */
  readonly lockState: string;
  /** Selects a `place` that tells this database from a copy, and is the same for every process and after a failover. */
  readonly selectPlace: string;
  /** Lets a transaction's statements, and the pauses between them, take any time. */
  liftDeadlines?(transaction: Knex): Promise<void>;
  /** Removes from the files all that was deleted, up to a purge's number. Servers leave that to their operators. */
  readonly erase?: (connection: unknown, purge: number) => Promise<void>;
  /** The names of other programs' tables and the like. Where it is missing, Knex's `hasTable` tells. */
  takenNames?(knex: Knex): Promise<string[]>;
  /** What to do when another program's tables have the wiki's names. */
  readonly adviceOnClash?: string;
  /** Runs `work` in a transaction with no deadline, while no other process migrates. A crash releases the lock. */
  exclusively(knex: Knex, work: (knex: Knex) => Promise<void>): Promise<void>;
  /** What follows `INSERT … VALUES …` to update rows that exist. Takes quoted names. */
  onDuplicate(key: readonly string[], assignments: (incoming: (column: string) => string) => string): string;
  /** Puts a list in the place of `AMONG`, which is the last condition of a SELECT or a DELETE. */
  among(statement: SqlText, list: readonly SqlValue[]): SqlText;
  /** Column types that hold the same values, and compare and sort alike, everywhere. */
  columnTypes(knex: Knex): Promise<ColumnTypes>;
  /** Runs a table's definition. `clustered` asks for rows stored in the order of their key. */
  createTable(knex: Knex, name: string, define: TableDefinition, clustered: boolean): Promise<void>;
}

export type TableDefinition = (table: Knex.CreateTableBuilder) => void;

export interface ColumnTypes {
  /** Compared and sorted by code point. */
  readonly name: (length: number) => string;
  readonly text: string;
  readonly bytes: string;
}

export const AMONG = '…';

export function marks(count: number): string {
  return `${'?,'.repeat(count - 1)}?`;
}

export const standardAmong: Dialect['among'] = ({ sql, values }, list) => ({
  sql: sql.replace(AMONG, marks(list.length)),
  values: [...values, ...list],
});

export const standardOnDuplicate: Dialect['onDuplicate'] = (key, assignments) =>
  `on conflict (${key.join(', ')}) do update set ${assignments((column) => `excluded.${column}`)}`;
