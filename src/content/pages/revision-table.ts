import type { Knex } from 'knex';
import type { HistoryWindow, Revision } from '../../foundation/changes/change.js';
import { REVISION_COLUMNS, revisionRow, selectHistory } from '../../foundation/changes/revision-columns.js';
import { insertRows } from '../../foundation/db/bulk.js';

export interface PageRevision extends Revision {
  /** Null for a deletion, and for an imported revision whose text was lost. */
  readonly text: string | null;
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

export function readHistory(knex: Knex, key: number, window: HistoryWindow): Promise<Revision[]> {
  return selectHistory(knex('revisions').where({ page_key: key }), window);
}
