import type { Knex } from 'knex';
import { insertRows, whereAmong } from '../db/bulk.js';
import type { Transaction } from '../db/write-queue.js';
import type { ChangeKind } from './change.js';

/** What remains of a purge: who removed which revisions of what, and when. */
export interface Purge {
  readonly kind: ChangeKind;
  readonly id: string;
  readonly revisions: number[];
  /** Empty for the operator. */
  readonly author: string;
  readonly time: number;
}

interface PurgeRow extends Omit<Purge, 'revisions'> {
  readonly number: number;
  readonly revision: number;
  readonly history_key: string;
}

export function recordPurge(
  { knex, state }: Transaction,
  key: number | string,
  { revisions, ...purge }: Purge,
): Promise<void> {
  const number = ++state.lastPurge;
  const rows = revisions.map((revision) => ({ ...purge, number, revision, history_key: String(key) }));
  return insertRows(knex, 'purges', rows);
}

/** Oldest first. */
export async function readPurges(knex: Knex): Promise<Purge[]> {
  const purges = new Map<number, Purge>();
  for (const row of await knex<PurgeRow>('purges').orderBy(['number', 'revision'])) {
    const { number, kind, id, author, time, revision } = row;
    if (!purges.has(number)) purges.set(number, { kind, id, revisions: [], author, time });
    purges.get(number)?.revisions.push(revision);
  }
  return [...purges.values()];
}

/** The purged revisions of some histories, found by their keys or by the ids that they had then. */
export function purgedRows(
  knex: Knex,
  kind: ChangeKind,
  column: 'id' | 'history_key',
  values: readonly string[],
): Promise<{ id: string; key: string; revision: number }[]> {
  const query = knex('purges').select('id', 'history_key as key', 'revision').where({ kind });
  return whereAmong(knex, query, column, values);
}
