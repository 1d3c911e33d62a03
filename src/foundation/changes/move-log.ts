import type { Knex } from 'knex';
import { whereAmong } from '../db/bulk.js';
import type { Transaction } from '../db/write-queue.js';
import type { LoggedChange } from './change-log.js';
import type { ChangeKind } from './change.js';
import { HISTORY_TABLES } from './history-tables.js';

/** One time that a history got another id: by a move, or by being set aside for one. */
export interface LoggedMove {
  /** The history's `page_key` or `media_key`. */
  readonly key: string;
  readonly from: string;
  readonly to: string;
  /** The history's lower revisions were made before the move. */
  readonly revision: number;
  /** The entries of the change log before this one were made before the move. */
  readonly position: number;
}

const COLUMNS = ['history_key as key', 'from_id as from', 'to_id as to', 'revision', 'position'];

/** Call it before the move's own changes are logged. */
export async function logMove(
  { knex, state }: Transaction,
  kind: ChangeKind,
  { key, from, to, revision }: Omit<LoggedMove, 'position'>,
): Promise<void> {
  const position = state.lastChange + 1;
  await knex('moves').insert({ kind, history_key: key, from_id: from, to_id: to, revision, position });
}

/** The moves away from any of these ids, oldest first. */
export function movesFrom(knex: Knex, kind: ChangeKind, ids: readonly string[]): Promise<LoggedMove[]> {
  return movesAmong(knex, kind, 'from_id', ids);
}

/** The moves of any of these histories, oldest first. */
export function movesOf(knex: Knex, kind: ChangeKind, keys: readonly string[]): Promise<LoggedMove[]> {
  return movesAmong(knex, kind, 'history_key', keys);
}

/** The id that each of these histories has now, by its key. One that was purged has none. */
export async function presentIds(
  knex: Knex,
  kind: ChangeKind,
  keys: readonly string[],
): Promise<Map<string, string>> {
  const { current, keyColumn } = HISTORY_TABLES[kind];
  const rows = await whereAmong<{ key: number | string; id: string }>(
    knex,
    knex(current).select(`${keyColumn} as key`, 'id'),
    keyColumn,
    kind === 'page' ? keys.map(Number) : keys,
  );
  return new Map(rows.map(({ key, id }) => [String(key), id]));
}

/** For each entry of the change log whose page or file has moved since, by its position: the id that it has now. */
export async function whereEntriesWent(
  knex: Knex,
  entries: readonly LoggedChange[],
): Promise<Map<number, string>> {
  const went = new Map<number, string>();
  for (const kind of ['page', 'media'] as const) {
    const own = entries.filter((entry) => (entry.kind === 'media') === (kind === 'media'));
    const moves = await movesFrom(
      knex,
      kind,
      own.map(({ id }) => id),
    );
    const ids = await presentIds(
      knex,
      kind,
      moves.map(({ key }) => key),
    );
    for (const { id, position } of own) {
      const now = ids.get(moves.find((move) => move.from === id && move.position > position)?.key ?? '');
      if (now !== undefined && now !== id) went.set(position, now);
    }
  }
  return went;
}

async function movesAmong(
  knex: Knex,
  kind: ChangeKind,
  column: string,
  values: readonly string[],
): Promise<LoggedMove[]> {
  const moves = await whereAmong<LoggedMove>(
    knex,
    knex('moves').select(COLUMNS).where({ kind }),
    column,
    values,
  );
  return moves.sort((a, b) => a.position - b.position);
}
