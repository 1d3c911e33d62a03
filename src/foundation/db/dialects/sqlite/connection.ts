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
  close(): Promise<void>;
}
