import type { Knex } from 'knex';
import type { Change, ChangeKind } from './change.js';
import { HISTORY_TABLES } from './history-tables.js';
import { REVISION_COLUMNS } from './revision-columns.js';

/**
 * The latest change to each page or file, from a revision number on, oldest first.
 *
 * Clients poll from the highest number that they have seen, or from the next. If that number was ahead of the
 * clock, later changes have lower ones, so all that was logged after it is included too.
 */
export async function selectLatest(knex: Knex, kind: ChangeKind, since: number): Promise<Change[]> {
  const { current, history, keyColumn: key } = HISTORY_TABLES[kind];
  const latest = (): Knex.QueryBuilder =>
    knex({ current })
      .join({ history }, { [`history.${key}`]: `current.${key}`, 'history.revision': 'current.revision' })
      .select('current.id', ...REVISION_COLUMNS.map((column) => `history.${column}`));
  const query = latest().where('current.revision', '>=', since);

  const ahead = await firstAheadOfTheClock(knex, since);
  if (ahead !== undefined) {
    const later = knex('changes').select('id').where('position', '>', ahead).where({ kind });
    void query.unionAll(latest().where('current.revision', '<', since).whereIn('current.id', later));
  }
  const rows = await knex(query.as('latest'))
    .orderBy(['revision', 'time', 'id'])
    .select<Omit<Change, 'kind'>[]>();
  return rows.map((row) => ({ ...row, kind }));
}

async function firstAheadOfTheClock(knex: Knex, since: number): Promise<number | undefined> {
  const entries = await knex('changes')
    .whereIn('revision', [since - 1, since])
    .whereRaw('?? * 1000 > ??', ['revision', 'time'])
    .pluck<number[]>('position');
  return entries.length > 0 ? entries.reduce((a, b) => Math.min(a, b)) : undefined;
}
