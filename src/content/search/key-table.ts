import type { Knex } from 'knex';
import { chunksOf } from '../../foundation/base/lists.js';
import { foldCase, truncate } from '../../foundation/base/text.js';
import { statementsAmong } from '../../foundation/db/bulk.js';
import { containing, endingWith, startingWith } from '../../foundation/db/conditions.js';
import { prepared } from '../../foundation/db/statement.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Changes } from './entry-changes.js';
import { active } from './generation.js';
import { MAX_VALUE_LENGTH, type Metadata } from './index-entry.js';

export type KeyRow = Readonly<{ name: string; folded: string; page_key: number; value: string }>;

// SQLite may look up every pair of a folded and an exact value.
const VALUES_PER_DELETE = 32;

function fold(value: string): string {
  return truncate(foldCase(value), MAX_VALUE_LENGTH);
}

/** The rows that stand for a page's metadata, by an identity that is the same for equal rows. */
export function keyRows(pageKey: number, meta: Metadata): Map<string, KeyRow> {
  const rows = new Map<string, KeyRow>();
  for (const [key, values] of Object.entries(meta)) {
    const name = foldCase(key);
    for (const value of values)
      rows.set(`${name} ${value}`, { name, folded: fold(value), page_key: pageKey, value });
  }
  return rows;
}

export function updateKeys({ knex, later }: Transaction, generation: number, changes: Changes): void {
  const added: (KeyRow & { generation: number })[] = [];
  for (const [page_key, { values }] of changes) {
    const gone = new Map<string, string[]>();
    for (const [name, value, isAdded] of values) {
      if (isAdded) added.push({ generation, name, folded: fold(value), page_key, value });
      else if (!gone.get(name)?.push(value)) gone.set(name, [value]);
    }
    for (const [name, all] of gone) {
      for (const some of chunksOf(all, VALUES_PER_DELETE)) {
        // The folded values find the rows, and the exact ones spare a value that differs only in case.
        const rows = knex('index_keys').where({ generation, name, page_key }).whereIn('value', some);
        later.add(statementsAmong(knex, rows.delete(), 'folded', some.map(fold)));
      }
    }
  }
  later.insert('index_keys', added);
}

const selectWithValue = prepared<Record<'name' | 'folded' | 'value', string>, { page_key: number }>(
  (knex, { name, folded, value }) =>
    active(knex, 'index_keys').select('page_key').where({ name, folded, value }),
);

/** The keys of the pages that have exactly this value. */
export async function pagesWithValue(knex: Knex, name: string, value: string): Promise<number[]> {
  return (await selectWithValue(knex, { name, folded: fold(value), value })).map((row) => row.page_key);
}

/** Ignores case. The pattern may start or end with `*`. Without one it gives every value of the key. */
export async function matchingValues(knex: Knex, key: string, pattern = '*'): Promise<KeyRow[]> {
  const [, anyStart, written = '', anyEnd] = /^(\*?)(.*?)(\*?)$/s.exec(pattern) ?? [];
  const part = fold(written);
  const query = active(knex, 'index_keys')
    .select('name', 'folded', 'page_key', 'value')
    .where({ name: foldCase(key) });
  if (!anyStart) void query.where(anyEnd ? startingWith('folded', part) : { folded: part });
  else if (part) void query.where((anyEnd ? containing : endingWith)(knex, 'folded', part));
  return (await query) as KeyRow[];
}
