import type { Knex } from 'knex';
import type { Change } from '../../foundation/changes/change.js';
import { idsNamedBy, movedFrom, movedTo } from './move-summaries.js';

type Entry = Pick<Change, 'id' | 'revision' | 'type' | 'summary'> & { readonly position: number };

/** The present id of the page that was at `id` at `revision`. It checks no permission. */
export async function idAfterMoves(knex: Knex, id: string, revision: number): Promise<string> {
  const log = (): Knex.QueryBuilder =>
    knex('changes').select('position', 'id', 'revision', 'type', 'summary').where({ kind: 'page' });
  const departure = await log()
    .where({ id, type: 'D' })
    .where('revision', '>', revision)
    .where('summary', 'like', movedTo('%'))
    .orderBy('revision')
    .first<Entry | undefined>();
  if (!departure) return id;

  // Anyone can type such a summary. A move logs its arrival just before, and leaves no older revision behind.
  const arrival = await log()
    .where({ position: departure.position - 1, id: idsNamedBy(departure)[0] ?? '', summary: movedFrom(id) })
    .first<Entry | undefined>();
  const leftBehind = await knex('revisions')
    .whereIn('page_key', knex('pages').select('page_key').where({ id }))
    .where('revision', '<=', departure.revision)
    .orderBy('revision', 'desc')
    .limit(2)
    .select<Pick<Entry, 'summary'>[]>('summary');
  const isTyped = !arrival || (leftBehind.length > 1 && leftBehind[0]?.summary === departure.summary);
  return isTyped
    ? idAfterMoves(knex, id, departure.revision)
    : idAfterMoves(knex, arrival.id, arrival.revision);
}
