import type { Knex } from 'knex';
import { anonymous } from '../base/actor.js';
import type { Transaction } from '../db/write-queue.js';
import { nextRevision, type Change } from './change.js';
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

/** The entries that come next when going back in time from `last`, or from the latest. */
export async function readEarlierChanges(
  knex: Knex,
  last: Pick<LoggedChange, 'time' | 'position'> | undefined,
  limit: number,
): Promise<LoggedChange[]> {
  const newest = (): Knex.QueryBuilder<LoggedChange, LoggedChange[]> =>
    knex<LoggedChange>('changes')
      .select<LoggedChange[]>('position', 'kind', 'id', ...REVISION_COLUMNS)
      .orderBy('time', 'desc')
      .orderBy('position', 'desc')
      .limit(limit);
  if (!last) return newest();
  // Not every database uses the index for a row value, or for an "or".
  const ties = await newest().where('time', last.time).where('position', '<', last.position);
  return ties.length === limit
    ? ties
    : [...ties, ...(await newest().where('time', '<', last.time))].slice(0, limit);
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

/** Says that someone may now read more or less, and nothing of who or what. */
export function logAccessChange(transaction: Transaction): void {
  const change = nextRevision(anonymous(''), undefined, { type: 'E', size: 0, summary: '' });
  logChanges(transaction, [{ ...change, kind: 'access', id: '' }]);
}
