import type { Effect } from './connection.js';

/** What crosses between a `ThreadConnection` and its thread. Each request gets one reply, in order. */
export type Request = { readonly method: 'close' } | StatementRequest | SeriesRequest;

/** Its reply is that of the last statement, or of the first that fails. */
export interface SeriesRequest {
  readonly method: 'series';
  readonly statements: readonly StatementRequest[];
}

export interface StatementRequest {
  readonly method: 'all' | 'run';
  readonly sql: string;
  readonly values: readonly Cell[];
}

export type Cell = string | number | bigint | Uint8Array | null;

/** The cells of all rows in one list, which crosses faster than an object for each row. */
export interface Table {
  readonly columns: readonly string[];
  readonly cells: readonly Cell[];
}

export interface Failure {
  readonly message: string;
  /** SQLite's extended result code, if the failure is SQLite's. */
  readonly resultCode: number | undefined;
}

export type Reply = { readonly result: Table | Effect } | { readonly failure: Failure };

// Handing over a buffer costs more than copying a small one.
const HANDED_OVER_BYTES = 16 * 1024;

/** The memory to hand over with `cells`. Each blob among them must be the only user of its memory. */
export function largeBuffersOf(cells: readonly Cell[]): ArrayBuffer[] {
  return cells
    .filter((cell): cell is Uint8Array => cell instanceof Uint8Array && cell.length >= HANDED_OVER_BYTES)
    .map((blob) => blob.buffer as ArrayBuffer);
}
