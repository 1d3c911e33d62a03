import type { Knex } from 'knex';
import { chunksOf } from '../base/lists.js';
import { AMONG, marks, type SqlText, type SqlValue } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';
import { compiledOnce, execute, type Parameters } from './statement.js';

const VALUES_PER_STATEMENT = 2000;
// MariaDB's default packet holds 16 MiB, and escaping can double or treble a value.
const BYTES_PER_STATEMENT = 2 ** 20;

export type Row = Readonly<Record<string, SqlValue>>;

export interface OnDuplicate {
  /** The columns of the primary key. */
  readonly key: readonly string[];
}

/** Inserts any number of rows with the same columns. Knex's own form stops at 500 on SQLite. */
export async function insertRows(
  knex: Knex,
  table: string,
  rows: readonly Row[],
  onDuplicate?: OnDuplicate,
): Promise<void> {
  for (const statement of insertStatements(knex, table, rows, onDuplicate)) await execute(knex, statement);
}

export function* insertStatements(
  knex: Knex,
  table: string,
  rows: readonly Row[],
  onDuplicate?: OnDuplicate,
): Generator<SqlText> {
  if (!rows[0]) return;
  const columns = Object.keys(rows[0]);
  const head = `insert into ${name(knex, table)} (${columns.map((c) => name(knex, c)).join(', ')}) values `;
  const tuple = `(${marks(columns.length)})`;
  const tail = onDuplicate ? ` ${duplicateClause(knex, columns, onDuplicate)}` : '';
  for (const values of valuesByStatement(rows, columns)) {
    const sql = head + `${tuple},`.repeat(values.length / columns.length - 1) + tuple + tail;
    yield { sql, values };
  }
}

/** Selects or deletes with the further condition that `column` is one of any number of values, in no order. */
export async function whereAmong<Found = never>(
  knex: Knex,
  query: Knex.QueryBuilder,
  column: string,
  among: readonly SqlValue[],
): Promise<Found[]> {
  if (among.length === 0) return [];
  const { sql, bindings } = query.whereRaw(`?? in (${AMONG})`, [column]).toSQL();
  return rowsOf(knex, { sql, values: bindings as SqlValue[] }, among);
}

/**
 * `whereAmong` for hot paths: a select by a column that is a key, built once as for `prepared`. With up to `fewKeys`
 * values it counts as a read by key, so give a lower number where rows can be large.
 */
export function preparedAmong<Found = never, Values extends Parameters = Record<string, never>>(
  column: string,
  build: (knex: Knex, values: Values) => Knex.QueryBuilder,
  fewKeys = 64,
): (knex: Knex, among: readonly SqlValue[], values?: Values) => Promise<Found[]> {
  const bind = compiledOnce<Values>((knex, values) =>
    build(knex, values).whereRaw(`?? in (${AMONG})`, [column]),
  );
  return (knex, among, values = {} as Values) =>
    rowsOf(knex, bind(knex, values), among, among.length <= fewKeys);
}

async function rowsOf<Found>(
  knex: Knex,
  statement: SqlText,
  among: readonly SqlValue[],
  isByKey = false,
): Promise<Found[]> {
  const found: Found[][] = [];
  for (const some of chunksOf([...new Set(among)], VALUES_PER_STATEMENT))
    found.push(await execute<Found>(knex, { ...dialectOf(knex).among(statement, some), isByKey }));
  return found.length === 1 ? (found[0] ?? []) : found.flat();
}

function* valuesByStatement(rows: readonly Row[], columns: readonly string[]): Generator<SqlValue[]> {
  let values: SqlValue[] = [];
  let bytes = 0;
  for (const row of rows) {
    for (const column of columns) {
      const value = row[column] ?? null;
      values.push(value);
      if (value !== null && typeof value !== 'number') bytes += value.length;
    }
    if (values.length < VALUES_PER_STATEMENT && bytes < BYTES_PER_STATEMENT) continue;
    yield values;
    values = [];
    bytes = 0;
  }
  if (values.length > 0) yield values;
}

function duplicateClause(knex: Knex, columns: string[], { key }: OnDuplicate): string {
  // A row that is all key has nothing to update, and the clause must assign something.
  const updated = columns.length > key.length ? columns.filter((column) => !key.includes(column)) : key;
  const others = updated.map((column) => name(knex, column));
  return dialectOf(knex).onDuplicate(
    key.map((column) => name(knex, column)),
    (incoming) => others.map((column) => `${column} = ${incoming(column)}`).join(', '),
  );
}

function name(knex: Knex, identifier: string): string {
  return (knex.client as { wrapIdentifierImpl(name: string): string }).wrapIdentifierImpl(identifier);
}
