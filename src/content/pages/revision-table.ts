import type { Knex } from 'knex';
import type { Syntax } from '../../foundation/base/syntax.js';
import type { HistoryWindow, Revision } from '../../foundation/changes/change.js';
import { REVISION_COLUMNS, revisionRow, selectHistory } from '../../foundation/changes/revision-columns.js';
import { eachRow } from '../../foundation/db/tables.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { adoptStaged } from './staged-texts.js';

export interface PageChange extends Revision {
  readonly syntax: Syntax;
}

export interface PageRevision extends PageChange {
  /** Null for a deletion, and for an imported revision whose text was lost. */
  readonly text: string | null;
}

export async function insertRevisions(
  { knex, later }: Transaction,
  revisions: readonly (PageRevision & { readonly key: number; readonly textKey?: string | undefined })[],
): Promise<void> {
  const rows = revisions.map((each) => ({
    page_key: each.key,
    ...revisionRow(each),
    text: each.textKey ? null : each.text,
    text_key: each.textKey ?? null,
    syntax: each.syntax,
  }));
  await adoptStaged(
    knex,
    revisions.flatMap(({ textKey }) => textKey ?? []),
  );
  later.insert('revisions', rows);
}

/** A revision's text, from its own row or from where it was staged. */
export function textColumn(knex: Knex): Knex.Raw {
  return knex.raw(
    'coalesce(revisions.text, (select content from staged_texts where staged_texts.text_key = revisions.text_key)) as text',
  );
}

/** One page's rows as they are stored, oldest first, each with its text. */
export async function* eachRevisionRow<Row extends { revision: number; text: string | null }>(
  knex: Knex,
  key: number,
): AsyncGenerator<Row> {
  for await (const row of eachRow<Row & { text_key: string | null }>(knex, 'revisions', { page_key: key }))
    yield row.text_key ? { ...row, text: (await readRevision(knex, key, row.revision))?.text ?? null } : row;
}

export function readRevision(knex: Knex, key: number, revision: number): Promise<PageRevision | undefined> {
  return knex('revisions')
    .where({ page_key: key, revision })
    .first<PageRevision | undefined>([...REVISION_COLUMNS, 'syntax', textColumn(knex)]);
}

export function readHistory(knex: Knex, key: number, window: HistoryWindow): Promise<PageChange[]> {
  return selectHistory(knex('revisions').select('syntax').where({ page_key: key }), window);
}
