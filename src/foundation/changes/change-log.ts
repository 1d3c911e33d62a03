import type { Knex } from 'knex';
import type { Transaction } from '../db/write-queue.js';
import type { Change } from './change.js';
import { REVISION_COLUMNS, revisionRow } from './revision-columns.js';

export interface LoggedChange extends Change {
  readonly position: number;
}

export function readChanges(knex: Knex, after: number, until: number): Promise<LoggedChange[]> {
  return knex('changes')
    .select<LoggedChange[]>('position', 'kind', 'id', ...REVISION_COLUMNS)
    .whereBetween('position', [after + 1, until])
    .orderBy('position');
}

/** Positions are handed out under the write lock, so they have no gaps and follow commit order. */
export function logChanges({ later, state }: Transaction, changes: readonly Change[]): void {
  const rows = changes.map((change) => ({
    position: ++state.lastChange,
    kind: change.kind,
    id: change.id,
    ...revisionRow(change),
  }));
  later.insert('changes', rows);
}
