import type { SqlText } from '../dialect.js';

/** How many prepared statements a connection keeps. */
export const KEPT_STATEMENTS = 200;

export interface Effect {
  readonly changes: number;
  readonly lastID: number;
}

/**
 * A connection through either driver. It works off the calling thread, and gives blobs as Buffers and integers as
 * numbers. An error's `code` is SQLite's primary result code, such as `SQLITE_BUSY`.
 */
export interface Connection {
  /** False once it can no longer be used. */
  readonly isOpen: boolean;
  all(sql: string, values?: readonly unknown[]): Promise<unknown[]>;
  run(sql: string, values?: readonly unknown[]): Promise<Effect>;
  /** In one round trip, in order, up to the first that fails. */
  runAll(statements: readonly SqlText[]): Promise<void>;
  close(): Promise<void>;
}
