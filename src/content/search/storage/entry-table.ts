import type { Knex } from 'knex';
import type { ChangeKind } from '../../../foundation/changes/change.js';
import { preparedAmong } from '../../../foundation/db/bulk.js';
import { preparedByKey } from '../../../foundation/db/statement.js';
import type { Transaction } from '../../../foundation/db/write-queue.js';
import type { IndexEntry, Metadata } from '../analysis/index-entry.js';
import { liveGenerations, type IndexName } from './index-name.js';

/** By page key. */
export type Entries = ReadonlyMap<number, IndexEntry>;

/** Replaces pages' rows. Each gets the next serial, so serials rise in commit order. */
export function writeEntries(
  { state, later }: Transaction,
  entries: Entries,
  kind: ChangeKind = 'page',
  generations = liveGenerations(state),
): void {
  const rows = [...entries].flatMap(([doc_key, { meta, shown, terms }]) => {
    const row = { kind, doc_key, serial: ++state.indexEpoch, size: terms.length, meta, shown, terms };
    return generations.map((generation) => ({ generation, ...row }));
  });
  later.insert('index_entries', rows, { key: ['kind', 'generation', 'doc_key'] });
}

export interface EntryChange {
  readonly key: number;
  readonly serial: number;
  /** Of its terms. 0 if the page was removed. */
  readonly size: number;
}

export const CHANGES_PER_READ = 512;

/** The next rows by serial. */
export const selectChanges = preparedByKey<IndexName & { after: number }, EntryChange>(
  (knex, { kind, generation, after }) =>
    knex('index_entries')
      .select('doc_key as key', 'serial', 'size')
      .where({ kind, generation })
      .where('serial', '>', after)
      .orderBy('serial')
      .limit(CHANGES_PER_READ, { skipBinding: true }),
);

export type EntryRow<Column extends keyof IndexEntry> = Pick<IndexEntry, Column> & {
  readonly key: number;
  readonly serial: number;
};

export const selectTerms = preparedAmong<EntryRow<'terms'>, IndexName>(
  'doc_key',
  (knex, { kind, generation }) =>
    knex('index_entries').select('doc_key as key', 'serial', 'terms').where({ kind, generation }),
);

/** A statement looks up the generation that answers itself, so it never reads one that is being deleted. */
const IS_ACTIVE = 'generation = (select active_index from wiki_state where id = 1)';

function selectActive<Column extends keyof IndexEntry>(
  ...columns: Column[]
): (knex: Knex, keys: readonly number[], name: Pick<IndexName, 'kind'>) => Promise<EntryRow<Column>[]> {
  return preparedAmong<EntryRow<Column>, Pick<IndexName, 'kind'>>('doc_key', (knex, { kind }) =>
    knex('index_entries')
      .select('doc_key as key', 'serial', ...columns)
      .where({ kind })
      .whereRaw(IS_ACTIVE),
  );
}

export const selectShown = selectActive('shown');
export const selectMetadata = selectActive('meta');
export const selectEntries = selectActive('terms', 'meta', 'shown');

/** By page key, of the pages that have changed after a serial. */
export async function readMetadataSince(knex: Knex, serial: number): Promise<Map<number, Metadata>> {
  const rows = await knex('index_entries')
    .select<EntryRow<'meta'>[]>('doc_key as key', 'meta')
    .where({ kind: 'page' })
    .whereRaw(IS_ACTIVE)
    .where('serial', '>', serial);
  return new Map(rows.map(({ key, meta }) => [key, JSON.parse(meta) as Metadata]));
}
