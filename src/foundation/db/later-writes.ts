import type { Knex } from 'knex';
import { chunksBySize } from '../base/lists.js';
import { insertStatements, type OnDuplicate, type Row } from './bulk.js';
import type { SqlText } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';
import { withConnection } from './statement.js';

// Building a longer round trip would hold up other calls.
const BYTES_PER_TRIP = 2 ** 18;
const BYTES_PER_NUMBER = 16;

/**
 * Statements of a transaction that are put off, so that they can go to the database together. On a busy server each
 * round trip waits for a turn of the event loop. Until they are sent, no read sees their effect.
 */
export class LaterWrites {
  private readonly waiting: Iterable<SqlText>[] = [];

  constructor(private readonly knex: Knex) {}

  add(statements: Iterable<SqlText>): void {
    this.waiting.push(statements);
  }

  insert(table: string, rows: readonly Row[], onDuplicate?: OnDuplicate): void {
    this.add(insertStatements(this.knex, table, rows, onDuplicate));
  }

  /** In their order, up to the first that fails. */
  async send(): Promise<void> {
    const { knex } = this;
    const dialect = dialectOf(knex);
    for (const some of chunksBySize(this.take(), sizeOf, BYTES_PER_TRIP)) {
      await withConnection(knex, async (connection) => {
        if (dialect.executeAll) return dialect.executeAll(connection, some);
        for (const statement of some) await dialect.execute(connection, statement);
      });
    }
  }

  private *take(): Generator<SqlText> {
    for (const statements of this.waiting.splice(0)) yield* statements;
  }
}

function sizeOf({ values }: SqlText): number {
  let size = 0;
  for (const value of values)
    size += value === null || typeof value === 'number' ? BYTES_PER_NUMBER : value.length;
  return size;
}
