import type { Knex } from 'knex';
import { foldCase, truncate } from '../../foundation/base/text.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import { containing, endingWith, startingWith } from '../../foundation/db/conditions.js';
import { active } from './generation.js';
import { MAX_VALUE_LENGTH, type Metadata } from './index-entry.js';

export type KeyRow = Readonly<{ name: string; folded: string; page_key: number; value: string }>;

export interface MetaChange {
  readonly key: number;
  readonly before: Metadata;
  readonly after: Metadata;
}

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

/** Writes only the values that came or went. */
export async function updateKeys(
  knex: Knex,
  generation: number,
  changes: readonly MetaChange[],
): Promise<void> {
  const added: (KeyRow & { generation: number })[] = [];
  for (const { key, before, after } of changes) {
    const [old, now] = [keyRows(key, before), keyRows(key, after)];
    const gone = [...old].flatMap(([identity, row]) => (now.has(identity) ? [] : row));
    for (const name of new Set(gone.map((row) => row.name))) {
      const folded = gone.filter((row) => row.name === name).map((row) => row.folded);
      await whereAmong(
        knex,
        knex('index_keys').where({ generation, name, page_key: key }).delete(),
        'folded',
        folded,
      );
    }
    // Rows are deleted by their folded value, so one that differs only in case went too and is put back.
    const deleted = new Set(gone.map((row) => `${row.name} ${row.folded}`));
    for (const [identity, row] of now) {
      if (!old.has(identity) || deleted.has(`${row.name} ${row.folded}`)) added.push({ generation, ...row });
    }
  }
  await insertRows(knex, 'index_keys', added);
}

/** The keys of the pages that have exactly this value. */
export function pagesWithValue(knex: Knex, name: string, value: string): Promise<number[]> {
  return active(knex, 'index_keys')
    .where({ name, folded: fold(value), value })
    .pluck<number[]>('page_key');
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
