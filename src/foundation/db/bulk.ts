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
  /** Add the new values of the other columns to the stored ones, rather than replace them. */
  readonly add?: boolean;
  /** The same for bytes, which go after the stored ones. */
  readonly append?: boolean;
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
  const tail = onDuplicate ? ` ${duplicateClause(knex, table, columns, onDuplicate)}` : '';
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
  return rowsOf(knex, statementsAmong(knex, query, column, among));
}

/** The statements that `whereAmong` would run. */
export function statementsAmong(
  knex: Knex,
  query: Knex.QueryBuilder,
  column: string,
  among: readonly SqlValue[],
): SqlText[] {
  if (among.length === 0) return [];
  const { sql, bindings } = query.whereRaw(`?? in (${AMONG})`, [column]).toSQL();
  return withLists(knex, { sql, values: bindings as SqlValue[] }, among);
}

/** `whereAmong` for hot paths, with a query that is built once as for `prepared`. */
export function preparedAmong<Found = never, Values extends Parameters = Record<string, never>>(
  column: string,
  build: (knex: Knex, values: Values) => Knex.QueryBuilder,
): (knex: Knex, among: readonly SqlValue[], values?: Values) => Promise<Found[]> {
  const compiled = compiledAmong(column, build);
  return (knex, among, values = {} as Values) => rowsOf(knex, compiled(knex, among, values));
}

/** Like `preparedAmong`, but gives the statements in place of running them. */
export function compiledAmong<Values extends Parameters>(
  column: string,
  build: (knex: Knex, values: Values) => Knex.QueryBuilder,
): (knex: Knex, among: readonly SqlValue[], values: Values) => SqlText[] {
  const bind = compiledOnce<Values>((knex, values) =>
    build(knex, values).whereRaw(`?? in (${AMONG})`, [column]),
  );
  return (knex, among, values) => (among.length > 0 ? withLists(knex, bind(knex, values), among) : []);
}

function withLists(knex: Knex, statement: SqlText, among: readonly SqlValue[]): SqlText[] {
  return Array.from(chunksOf([...new Set(among)], VALUES_PER_STATEMENT), (chunk) =>
    dialectOf(knex).among(statement, chunk),
  );
}

async function rowsOf<Found>(knex: Knex, statements: readonly SqlText[]): Promise<Found[]> {
  const found: Found[][] = [];
  for (const statement of statements) found.push(await execute<Found>(knex, statement));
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

function duplicateClause(
  knex: Knex,
  table: string,
  columns: string[],
  { key, add, append }: OnDuplicate,
): string {
  // A row that is all key has nothing to update, and the clause must assign something.
  const updated = columns.length > key.length ? columns.filter((column) => !key.includes(column)) : key;
  const others = updated.map((column) => name(knex, column));
  const dialect = dialectOf(knex);
  const merged = (stored: string, incoming: string): string => {
    if (append) return dialect.functions.joinedBytes(stored, incoming);
    return add ? `${stored} + ${incoming}` : incoming;
  };
  return dialect.onDuplicate(
    key.map((column) => name(knex, column)),
    (incoming) =>
      others
        .map((column) => `${column} = ${merged(`${name(knex, table)}.${column}`, incoming(column))}`)
        .join(', '),
  );
}

function name(knex: Knex, identifier: string): string {
  return (knex.client as { wrapIdentifierImpl(name: string): string }).wrapIdentifierImpl(identifier);
}
