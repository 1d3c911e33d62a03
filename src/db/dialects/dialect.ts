import type { Knex } from 'knex';

export type SqlValue = string | number | Buffer | null;

export interface SqlText {
  /** With `?` for each value. */
  readonly sql: string;
  readonly values: readonly SqlValue[];
  /** Set on statements whose text is fixed, which are worth preparing on the server. */
  readonly name?: string;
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
  /** Statements that take the wiki's write lock. The last one selects the state row. */
  readonly lockState: readonly string[];
  /** Runs `work` while no other process migrates. A crash releases the lock. */
  exclusively(knex: Knex, work: (knex: Knex) => Promise<void>): Promise<void>;
  /** What follows `INSERT … VALUES …` to update rows that exist. Takes quoted names. */
  onDuplicate(key: readonly string[], assignments: (incoming: (column: string) => string) => string): string;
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

export const standardOnDuplicate: Dialect['onDuplicate'] = (key, assignments) =>
  `on conflict (${key.join(', ')}) do update set ${assignments((column) => `excluded.${column}`)}`;
