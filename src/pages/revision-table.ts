import type { Knex } from 'knex';
import type { Revision } from '../changes/change.js';
import { REVISION_COLUMNS, revisionRow } from '../changes/revision-columns.js';
import { insertRows } from '../db/bulk.js';

export interface PageRevision extends Revision {
  /** Null for a deletion. */
  readonly text: string | null;
}

export interface HistoryWindow {
  readonly limit: number;
  /** Only revisions older than this one. */
  readonly before?: number | undefined;
  readonly skip?: number;
}

export async function insertRevisions(
  knex: Knex,
  revisions: readonly (PageRevision & { readonly key: number })[],
): Promise<void> {
  const rows = revisions.map((each) => ({ page_key: each.key, ...revisionRow(each), text: each.text }));
  await insertRows(knex, 'revisions', rows);
}

export function readRevision(knex: Knex, key: number, revision: number): Promise<PageRevision | undefined> {
  return knex('revisions')
    .where({ page_key: key, revision })
    .first<PageRevision | undefined>([...REVISION_COLUMNS, 'text']);
}

/** Newest first. */
export function readHistory(knex: Knex, key: number, window: HistoryWindow): Promise<Revision[]> {
  return knex('revisions')
    .select<Revision[]>(REVISION_COLUMNS)
    .where({ page_key: key })
    .where('revision', '<', window.before ?? Number.MAX_SAFE_INTEGER)
    .orderBy('revision', 'desc')
    .offset(window.skip ?? 0)
    .limit(window.limit);
}
