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

/** The purged revisions of each of these ids, or of the history that has its key. */
export async function purgedRevisions(
  knex: Knex,
  kind: ChangeKind,
  histories: readonly { readonly id: string; readonly key?: number | string | undefined }[],
): Promise<Map<string, Set<number>>> {
  const among = (column: string, values: string[]): Promise<PurgeRow[]> =>
    whereAmong(knex, knex('purges').where({ kind }), column, values);
  const idsByKey = new Map(histories.map(({ id, key }) => [String(key), id]));
  const purged = new Map(histories.map(({ id }) => [id, new Set<number>()]));
  for (const row of await among('id', [...purged.keys()])) purged.get(row.id)?.add(row.revision);
  for (const row of await among('history_key', [...idsByKey.keys()]))
    purged.get(idsByKey.get(row.history_key) ?? '')?.add(row.revision);
  return purged;
}
