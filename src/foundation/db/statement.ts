import type { Knex } from 'knex';
import { sha256 } from '../base/secrets.js';
import type { SqlText, SqlValue } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';

/** Runs SQL on one of Knex's connections, or in its transaction, without the cost of Knex's runner. */
export function execute<Row>(knex: Knex, statement: SqlText): Promise<Row[]> {
  const rows = statement.isByKey && !knex.isTransaction && dialectOf(knex).readDirectly?.(knex, statement);
  if (rows) return Promise.resolve(rows as Row[]);
  return withConnection(knex, (connection) => dialectOf(knex).execute(connection, statement)) as Promise<
    Row[]
  >;
}

/** Runs reads that do not depend on each other: at once where the database allows that. */
export async function readTogether<Results extends readonly unknown[]>(
  knex: Knex,
  ...reads: { [At in keyof Results]: () => Promise<Results[At]> }
): Promise<Results> {
  const results: unknown[] = [];
  if (!knex.isTransaction || dialectOf(knex).overlapsReads) {
    const running = reads.map((read) => read());
    // After a failure a transaction ends, and none may still be using its connection.
    await Promise.allSettled(running);
    results.push(...(await Promise.all(running)));
  } else for (const read of reads) results.push(await read());
  return results as unknown as Results;
}

export async function withConnection<Result>(
  knex: Knex,
  work: (connection: unknown) => Promise<Result>,
): Promise<Result> {
  const client = knex.client as Knex.Client;
  const connection: unknown = await client.acquireConnection();
  try {
    return await work(connection);
  } catch (error) {
    // As Knex's runner does, so that the pool hears of stalls.
    client.emit('query-error', error, { __knexTxId: knex.isTransaction });
    throw error;
  } finally {
    await client.releaseConnection(connection);
  }
}

export type Parameters = Record<string, SqlValue>;
export type Prepared<Values, Row> = (knex: Knex, values: Values) => Promise<Row[]>;

interface Compiled {
  readonly sql: string;
  readonly name: string;
  readonly bindings: readonly unknown[];
}

// No stored text has a NUL, so a marker cannot be mistaken for a constant in the query.
const MARKER = '\0';

/**
 * For hot paths: a Knex query that is built once for each dialect and prepared once on each connection.
 * `build` gets markers in place of values, so it must only pass them on to Knex.
 */
export function prepared<Values extends Parameters, Row = never>(
  build: (knex: Knex, values: Values) => Knex.QueryBuilder,
): Prepared<Values, Row> {
  const bind = compiledOnce(build);
  return (knex, values) => execute<Row>(knex, bind(knex, values));
}

/** The same for a select that finds a few rows by key. */
export function preparedByKey<Values extends Parameters, Row>(
  build: (knex: Knex, values: Values) => Knex.QueryBuilder,
): Prepared<Values, Row> {
  const bind = compiledOnce(build);
  return (knex, values) => execute<Row>(knex, { ...bind(knex, values), isByKey: true });
}

/** Builds a query once for each dialect, and gives its statement for any values. */
export function compiledOnce<Values extends Parameters>(
  build: (knex: Knex, values: Values) => Knex.QueryBuilder,
): (knex: Knex, values: Values) => SqlText {
  const byDialect = new Map<unknown, Compiled>();
  const compile = (knex: Knex): Compiled => {
    const markers = new Proxy({}, { get: (_target, name) => MARKER + String(name) }) as Values;
    const { sql, bindings } = build(knex, markers).toSQL();
    const compiled = { sql, bindings, name: sha256(sql).slice(0, 24) };
    byDialect.set(dialectOf(knex), compiled);
    return compiled;
  };
  return (knex, values) => {
    const { sql, name, bindings } = byDialect.get(dialectOf(knex)) ?? compile(knex);
    const bound = bindings.map((binding) =>
      typeof binding === 'string' && binding.startsWith(MARKER) ? values[binding.slice(1)] : binding,
    );
    return { sql, name, values: bound as SqlValue[] };
  };
}
