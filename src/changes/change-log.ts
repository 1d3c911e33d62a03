import { insertRows } from '../db/bulk.js';
import type { Transaction } from '../db/write-queue.js';
import type { Change } from './change.js';
import { revisionRow } from './revision-columns.js';

/** Positions are handed out under the write lock, so they have no gaps and follow commit order. */
export async function logChanges({ knex, state }: Transaction, changes: readonly Change[]): Promise<void> {
  const rows = changes.map((change) => ({
    position: ++state.lastChange,
    kind: change.kind,
    id: change.id,
    ...revisionRow(change),
  }));
  await insertRows(knex, 'changes', rows);
}
