import type { Knex } from 'knex';
import { runPaced } from '../../foundation/base/steps.js';
import { compiledAmong, insertRows, preparedAmong, whereAmong } from '../../foundation/db/bulk.js';
import { dialectOf } from '../../foundation/db/dialects/index.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { withChanges, type Changes, type EntryChanges } from './entry-changes.js';
import { active, type InGeneration } from './generation.js';
import { NO_PACKED_ENTRY, type PackedEntry } from './index-entry.js';

/** What the postings, vocabulary and keys hold about some pages, by page key. By default in the index that answers. */
export async function readEntries(
  knex: Knex,
  keys: readonly number[],
  generation?: number,
): Promise<Map<number, PackedEntry>> {
  const select = <Row>(
    table: 'index_pages' | 'index_patches',
    ...columns: string[]
  ): Promise<(Row & { page_key: number })[]> => {
    const rows = generation === undefined ? active(knex, table) : knex(table).where({ generation });
    return whereAmong(knex, rows.select('page_key', ...columns), 'page_key', keys);
  };
  const whole = await select<PackedEntry>('index_pages', 'terms', 'meta');
  const entries = new Map(whole.map(({ page_key, ...entry }) => [page_key, entry]));
  const patches = await select<{ serial: number; changes: string }>('index_patches', 'serial', 'changes');
  for (const key of new Set(patches.map(({ page_key }) => page_key))) {
    const own = patches.filter(({ page_key }) => page_key === key).sort((a, b) => a.serial - b.serial);
    entries.set(key, await runPaced(withChanges(entries.get(key) ?? NO_PACKED_ENTRY, parsed(own))));
  }
  return entries;
}

function* parsed(patches: readonly { changes: string }[]): Generator<EntryChanges> {
  for (const { changes } of patches) yield JSON.parse(changes) as EntryChanges;
}

export const SMALL_ENTRY_BYTES = 2 ** 18;

const selectSmall = preparedAmong<{ page_key: number; terms: string | null; meta: string }, InGeneration>(
  'page_key',
  (knex, { generation }) => {
    const isSmall = `octet_length(terms) + octet_length(meta) <= ${SMALL_ENTRY_BYTES}`;
    const ifSmall = (column: string): Knex.Raw =>
      knex.raw(`case when ${isSmall} then ${column} end as ${column}`);
    return knex('index_pages').select('page_key', ifSmall('terms'), ifSmall('meta')).where({ generation });
  },
);
const deleteEntries = compiledAmong<InGeneration>('page_key', (knex, { generation }) =>
  knex('index_pages').where({ generation }).delete(),
);

/** Like `readEntries`, but blind to patches. An entry that is not small is not read, and gives null. */
export async function readSmallEntries(
  knex: Knex,
  keys: readonly number[],
  generation: number,
): Promise<Map<number, PackedEntry | null>> {
  const rows = await selectSmall(knex, keys, { generation });
  return new Map(
    rows.map(({ page_key, terms, meta }) => [page_key, terms === null ? null : { terms, meta }]),
  );
}

const selectShown = preparedAmong<{ page_key: number; shown: Buffer | null }>('page_key', (knex) =>
  active(knex, 'index_pages').select(
    'page_key',
    knex.raw(`${dialectOf(knex).functions.utf8Of('shown')} as shown`),
  ),
);

/** In UTF-8, from the index that answers. Null where the entry has none. */
export async function readShown(knex: Knex, keys: readonly number[]): Promise<Map<number, Buffer | null>> {
  return new Map((await selectShown(knex, keys)).map(({ page_key, shown }) => [page_key, shown]));
}

const selectMetadata = preparedAmong<{ page_key: number; meta: string }>('page_key', (knex) =>
  active(knex, 'index_pages').select('page_key', 'meta'),
);

/** As JSON, from the index that answers. */
export async function readMetadata(knex: Knex, keys: readonly number[]): Promise<Map<number, string>> {
  return new Map((await selectMetadata(knex, keys)).map(({ page_key, meta }) => [page_key, meta]));
}

/** An entry without terms is removed. */
export function replaceEntries(
  { knex, later }: Transaction,
  generation: number,
  entries: ReadonlyMap<number, PackedEntry>,
): void {
  const rows = Array.from(entries, ([page_key, { terms, meta, shown }]) => ({
    generation,
    page_key,
    meta,
    terms,
    shown: shown?.toString() ?? null,
  }));
  later.insert(
    'index_pages',
    rows.filter(({ terms }) => terms),
    { key: ['generation', 'page_key'] },
  );
  const removed = rows.filter(({ terms }) => !terms).map(({ page_key }) => page_key);
  later.add(deleteEntries(knex, removed, { generation }));
}

export function addPatches(knex: Knex, generation: number, serial: number, changes: Changes): Promise<void> {
  const rows = Array.from(changes, ([page_key, own]) => ({
    generation,
    page_key,
    serial,
    changes: JSON.stringify(own),
  }));
  return insertRows(knex, 'index_patches', rows);
}

/** The serial of the last patch, for each of these pages that has any. */
export async function lastPatches(
  knex: Knex,
  generation: number,
  keys: readonly number[],
): Promise<Map<number, number>> {
  const query = knex('index_patches').select('page_key', 'serial').where({ generation });
  const last = new Map<number, number>();
  for (const { page_key, serial } of await whereAmong<{ page_key: number; serial: number }>(
    knex,
    query,
    'page_key',
    keys,
  ))
    last.set(page_key, Math.max(serial, last.get(page_key) ?? 0));
  return last;
}
