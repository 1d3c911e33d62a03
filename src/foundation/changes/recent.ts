import type { Knex } from 'knex';
import type { Change, ChangeKind } from './change.js';
import { HISTORY_TABLES } from './history-tables.js';
import { REVISION_COLUMNS } from './revision-columns.js';

/**
 * The latest change to each page or file, from a revision number on, oldest first.
 *
 * Clients poll from the highest number that they have seen, or from the next. Later changes have lower numbers if
 * that one was ahead of the clock, or if the clock has stepped back, so the log's order brings those in too.
 */
export async function selectLatest(knex: Knex, kind: ChangeKind, since: number): Promise<Change[]> {
  const { current, history, keyColumn: key } = HISTORY_TABLES[kind];
  const latest = (): Knex.QueryBuilder =>
    knex({ current })
      .join({ history }, { [`history.${key}`]: `current.${key}`, 'history.revision': 'current.revision' })
      .select('current.id', ...REVISION_COLUMNS.map((column) => `history.${column}`));
  const query = latest().where('current.revision', '>=', since);

  const positions = [await afterAheadOfTheClock(knex, since), await firstAfterStepBack(knex, since)];
  const first = Math.min(...positions.map((position) => position ?? Infinity));
  if (first < Infinity) {
    const later = knex('changes').select('id').where('position', '>=', first).where({ kind });
    void query.unionAll(latest().where('current.revision', '<', since).whereIn('current.id', later));
  }
  const rows = await knex(query.as('latest'))
    .orderBy(['revision', 'time', 'id'])
    .select<Omit<Change, 'kind'>[]>();
  return rows.map((row) => ({ ...row, kind }));
}

/** The position after the first entry that got this number, or the one before, ahead of its time. */
async function afterAheadOfTheClock(knex: Knex, since: number): Promise<number | undefined> {
  const position = await firstOf(
    knex('changes')
      .whereIn('revision', [since - 1, since])
      .whereRaw('?? * 1000 > ??', ['revision', 'time']),
  );
  return position && position + 1;
}

/** The first entry from before the second `since - 1` that was logged when the clock had already reached that second. */
async function firstAfterStepBack(knex: Knex, since: number): Promise<number | undefined> {
  if (since <= 1) return undefined;
  // Imported entries have whole seconds, and their times say nothing of this clock.
  const own = (): Knex.QueryBuilder => knex('changes').whereRaw('?? % 1000 <> 0', ['time']);
  const time = (since - 1) * 1000;
  const reached = await firstOf(
    own()
      .where('revision', '>=', since - 1)
      .where('time', '>=', time),
  );
  return reached && firstOf(own().where('position', '>', reached).where('time', '<', time));
}

async function firstOf(entries: Knex.QueryBuilder): Promise<number | undefined> {
  // Given the bare column, a database would walk the log from its start rather than use the index on revisions.
  const first = entries.client.raw('min(?? + 0) as position', ['position']) as Knex.Raw;
  const [row] = await entries.select<{ position: number | null }[]>(first);
  return row?.position ?? undefined;
}
