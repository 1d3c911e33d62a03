import type { Knex } from 'knex';

export const DEFAULT_TIMEOUT_SECONDS = 20;
export const CONNECT_MS = 5000;
/** How long callers are turned away after a stall. It is what `Retry-After` tells them. */
export const REFUSAL_MS = 1000;

/** How long each kind of wait may last. All follow from the setting `databaseTimeoutSeconds`. */
export interface Deadlines {
  /** For a free connection, for the answer to a statement, and for a write's turn. */
  readonly answerMs: number;
  /** The server ends a wait for a lock well before that, so a held lock is not taken for a dead connection. */
  readonly lockMs: number;
  /** The server ends a transaction that has gone silent, in time for the writes that wait behind it. */
  readonly idleMs: number;
  readonly healthMs: number;
}

export function deadlinesOf({ acquireConnectionTimeout }: Knex.Config): Deadlines {
  const answerMs = acquireConnectionTimeout ?? DEFAULT_TIMEOUT_SECONDS * 1000;
  return { answerMs, lockMs: answerMs / 2, idleMs: answerMs * 0.75, healthMs: answerMs / 4 };
}
