import type { Knex } from 'knex';
import { chunksOf } from '../../foundation/base/lists.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { HISTORY_TABLES } from '../../foundation/changes/history-tables.js';
import { whereAmong } from '../../foundation/db/bulk.js';

export interface History {
  readonly kind: ChangeKind;
  readonly id: string;
  readonly key: number | string;
}

/** What tells one revision from all others, and for a file its content. */
export interface Stamp {
  readonly revision: number;
  readonly time: number;
  readonly sha256?: string | null;
  readonly text_key?: string | null;
}

interface Entry extends Stamp {
  readonly position: number;
  readonly id: string;
}

const POSITIONS_PER_UPDATE = 500;

/** The entries themselves stay, so that every cursor into the change log remains valid. */
export async function replaceLoggedSummaries(
  knex: Knex,
  history: History,
  revisions: readonly Stamp[],
  summary: string,
): Promise<void> {
  for (const positions of chunksOf(await positionsOf(knex, history, revisions), POSITIONS_PER_UPDATE))
    await knex('changes').whereIn('position', positions).update({ summary });
}

/** The log has the id that a page had at the time, so entries are found by their revision and true time. */
async function positionsOf(knex: Knex, history: History, revisions: readonly Stamp[]): Promise<number[]> {
  const times = new Map(revisions.map(({ revision, time }) => [revision, time]));
  const entries = knex('changes').select('position', 'id', 'revision', 'time').where({ kind: history.kind });
  const positions: number[] = [];
  for (const entry of await whereAmong<Entry>(knex, entries, 'revision', [...times.keys()])) {
    if (entry.time === times.get(entry.revision) && !(await belongsToAnother(knex, history, entry)))
      positions.push(entry.position);
  }
  return positions;
}

/** Pages that were saved together can have the same revision and time. */
async function belongsToAnother(knex: Knex, { kind, id: ownId }: History, entry: Entry): Promise<boolean> {
  const { id, revision, time } = entry;
  if (id === ownId) return false;
  const { current, history, keyColumn } = HISTORY_TABLES[kind];
  const same = knex(history)
    .whereIn(keyColumn, knex(current).select(keyColumn).where({ id }))
    .where({ revision, time });
  return (await same.first<unknown>('revision')) !== undefined;
}
