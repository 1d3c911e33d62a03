import type { Knex } from 'knex';
import type { Syntax } from '../../foundation/base/syntax.js';
import type { HistoryWindow, Revision } from '../../foundation/changes/change.js';
import { REVISION_COLUMNS, revisionRow, selectHistory } from '../../foundation/changes/revision-columns.js';
import { preparedByKey, readTogether } from '../../foundation/db/statement.js';
import { eachRow } from '../../foundation/db/tables.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { DamagedRevision, readText } from './history/packed-table.js';
import type { PackedRevision } from './history/packing.js';
import { adoptStaged } from './staged-texts.js';

export interface PageChange extends Revision {
  readonly syntax: Syntax;
}

export interface PageRevision extends PageChange {
  /** Null for a deletion, and for an imported revision whose text was lost. */
  readonly text: string | null;
}

export interface NewRevision extends PageRevision {
  readonly key: number;
  /** Where the text has been staged, if it has. */
  readonly textKey?: string | undefined;
  /** What to store in place of the text, for an old one. */
  readonly packed?: PackedRevision | undefined;
  /** As in `Page`. */
  readonly chain?: number | undefined;
}

export async function insertRevisions(
  { knex, later }: Transaction,
  revisions: readonly NewRevision[],
): Promise<void> {
  const rows = revisions.map((each) => ({
    page_key: each.key,
    ...revisionRow(each),
    text: (each.textKey ?? each.packed) ? null : each.text,
    text_key: each.textKey ?? null,
    syntax: each.syntax,
    packed: each.packed?.packed ?? null,
    base_revision: each.packed?.base_revision ?? null,
    chain: each.chain ?? 0,
  }));
  await adoptStaged(
    knex,
    revisions.flatMap(({ textKey }) => textKey ?? []),
  );
  later.insert('revisions', rows);
}

/** One page's rows as they are stored, oldest first, each with its text. */
export async function* eachRevisionRow<Row extends { revision: number; text: string | null }>(
  knex: Knex,
  key: number,
  onDamage?: (row: Row, reason: string) => Row,
): AsyncGenerator<Row> {
  type Stored = Row & { text_key: string | null; packed: Buffer | null };
  for await (const row of eachRow<Stored>(knex, 'revisions', { page_key: key })) {
    try {
      yield (row.text_key ?? row.packed)
        ? { ...row, text: await readText(knex, { key, revision: row.revision }) }
        : row;
    } catch (error) {
      if (!(error instanceof DamagedRevision) || !onDamage) throw error;
      yield onDamage(row, error.reason);
    }
  }
}

const selectChange = preparedByKey<Record<'key' | 'revision', number>, PageChange>(
  (knex, { key, revision }) =>
    knex('revisions')
      .select(...REVISION_COLUMNS, 'syntax')
      .where({ page_key: key, revision }),
);

export async function readRevision(
  knex: Knex,
  key: number,
  revision: number,
): Promise<PageRevision | undefined> {
  const [[change], text] = await readTogether(
    knex,
    () => selectChange(knex, { key, revision }),
    () => readText(knex, { key, revision }),
  );
  return change && { ...change, text };
}

export function readHistory(knex: Knex, key: number, window: HistoryWindow): Promise<PageChange[]> {
  return selectHistory(knex('revisions').select('syntax').where({ page_key: key }), window);
}
