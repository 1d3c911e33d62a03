import { LRUCache } from 'lru-cache';
import type { SqlText } from '../dialect.js';
import { openBuiltIn, type BuiltInDatabase, type BuiltInStatement } from './built-in.js';
import { KEPT_STATEMENTS } from './connection.js';

interface Prepared {
  readonly statement: BuiltInStatement;
  readonly columns: readonly string[];
}

/**
 * A connection on the calling thread, for reads by key. Those take some microseconds, far less than a round trip to
 * another thread. It never waits for a lock.
 */
export class DirectReader {
  private database: BuiltInDatabase | undefined;
  private isClosed = false;
  private readonly statements = new LRUCache<string, Prepared>({
    max: KEPT_STATEMENTS,
    dispose: ({ statement }) => statement.close?.(),
  });

  constructor(private readonly filename: string) {}

  /** Undefined on any failure. The pool then waits for the lock, or reports what is wrong. */
  tryAll({ sql, values }: SqlText): unknown[] | undefined {
    if (this.isClosed) return undefined;
    try {
      const { statement, columns } = this.statements.get(sql) ?? this.prepare(sql);
      return statement.all(...values).map((cells) => {
        const row: Record<string, unknown> = {};
        columns.forEach((column, at) => {
          const cell = cells[at];
          row[column] =
            cell instanceof Uint8Array ? Buffer.from(cell.buffer, cell.byteOffset, cell.length) : cell;
        });
        return row;
      });
    } catch {
      return undefined;
    }
  }

  close(): void {
    this.isClosed = true;
    this.statements.clear();
    this.database?.close();
  }

  private prepare(sql: string): Prepared {
    const statement = (this.database ??= openBuiltIn(this.filename, 0)).prepare(sql);
    statement.setReturnArrays(true);
    const prepared = { statement, columns: statement.columns().map(({ name }) => name) };
    this.statements.set(sql, prepared);
    return prepared;
  }
}
