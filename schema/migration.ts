import type { Knex } from 'knex';

export interface MigrationTools {
  readonly knex: Knex;
  /** Column types that behave alike on every database. A `name` compares and sorts by code point. */
  readonly types: {
    readonly name: (length: number) => string;
    readonly text: string;
    readonly bytes: string;
  };
  /** `clustered` stores small rows in the order of their primary key, where the database offers a choice. */
  readonly createTable: (
    name: string,
    define: (table: Knex.CreateTableBuilder) => void,
    clustered?: boolean,
  ) => Promise<void>;
  readonly addColumn: (
    table: string,
    name: string,
    define: (table: Knex.AlterTableBuilder, name: string) => unknown,
  ) => Promise<void>;
  readonly addIndex: (table: string, column: string | string[]) => Promise<void>;
}

/**
 * Keys are handed out by the program rather than by sequences, so rows can be copied between databases as they
 * are. Times are milliseconds since 1970, and revisions are seconds.
 *
 * MySQL cannot roll back a definition. So a migration first defines, with the tools above, which can run again from any
 * point, and only then changes rows, which are committed together with the record that it has run.
 */
export type Migration = (tools: MigrationTools) => Promise<void>;
