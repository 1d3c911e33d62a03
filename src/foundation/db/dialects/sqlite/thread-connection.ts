import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../../../base/package-info.js';
import type { SqlText } from '../dialect.js';
import type { Connection, Effect } from './connection.js';
import { errorOf } from './result-codes.js';
import {
  largeBuffersOf,
  type Cell,
  type Reply,
  type Request,
  type SeriesRequest,
  type StatementRequest,
  type Table,
} from './thread-messages.js';

const PROGRAM = join(PACKAGE_ROOT, 'dist/sqlite-thread.js');
const THREAD_OPTIONS = {
  // The thread has no use for the modules that the program's own flags preload.
  execArgv: [],
  // Left to itself, each thread would keep tens of megabytes for rows that live for a moment.
  resourceLimits: { maxYoungGenerationSizeMb: 3 },
};

interface Waiter {
  readonly resolve: (result: Table | Effect) => void;
  readonly reject: (error: Error) => void;
}

/**
 * A connection through node:sqlite. That module only has synchronous calls, so each connection gets a thread, where
 * a commit, a long scan or a wait for a lock holds up nobody else.
 */
export class ThreadConnection implements Connection {
  isOpen = true;
  private readonly thread: Worker;
  private readonly waiters: Waiter[] = [];
  private readonly ended: Promise<void>;

  constructor(filename: string) {
    this.thread = new Worker(PROGRAM, { ...THREAD_OPTIONS, workerData: filename });
    this.thread.on('message', (reply: Reply) => {
      const waiter = this.waiters.shift();
      if ('failure' in reply) waiter?.reject(errorOf(reply.failure));
      else waiter?.resolve(reply.result);
    });
    let cause: Error | undefined;
    this.thread.on('error', (error: Error) => (cause = error));
    this.ended = new Promise((resolve) => {
      this.thread.on('exit', () => {
        this.isOpen = false;
        for (const waiter of this.waiters.splice(0)) waiter.reject(terminated(cause));
        resolve();
      });
    });
  }

  async all(sql: string, values: readonly unknown[] = []): Promise<unknown[]> {
    return rowsOf((await this.ask(requestOf('all', sql, values))) as Table);
  }

  async run(sql: string, values: readonly unknown[] = []): Promise<Effect> {
    return (await this.ask(requestOf('run', sql, values))) as Effect;
  }

  async runAll(statements: readonly SqlText[]): Promise<void> {
    await this.ask({
      method: 'series',
      statements: statements.map(({ sql, values }) => requestOf('run', sql, values)),
    });
  }

  close(): Promise<void> {
    this.isOpen = false;
    this.thread.postMessage({ method: 'close' } satisfies Request);
    return this.ended;
  }

  private ask(request: StatementRequest | SeriesRequest): Promise<Table | Effect> {
    return new Promise((resolve, reject) => {
      if (!this.isOpen) throw terminated();
      const statements = request.method === 'series' ? request.statements : [request];
      this.thread.postMessage(
        request,
        statements.flatMap(({ values }) => largeBuffersOf(values)),
      );
      this.waiters.push({ resolve, reject });
    });
  }
}

/** `classifyError` knows these words as an outage. */
function terminated(cause?: Error): Error {
  return new Error(`Connection terminated: ${cause?.message ?? "SQLite's thread has ended"}`, { cause });
}

function requestOf(
  method: StatementRequest['method'],
  sql: string,
  values: readonly unknown[],
): StatementRequest {
  return { method, sql, values: values.map(toCell) };
}

function toCell(value: unknown): Cell {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') return value;
  if (value === null || value === undefined) return null;
  // Posting a Buffer as it is would copy all the memory that it is a slice of.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (typeof value === 'boolean' || value instanceof Date) return Number(value);
  throw new TypeError(`SQLite cannot store this ${typeof value}`);
}

function rowsOf({ columns, cells }: Table): object[] {
  const rows: object[] = [];
  for (let at = 0; at < cells.length;) {
    const row: Record<string, unknown> = {};
    for (const column of columns) {
      const cell = cells[at++];
      row[column] =
        cell instanceof Uint8Array ? Buffer.from(cell.buffer, cell.byteOffset, cell.length) : cell;
    }
    rows.push(row);
  }
  return rows;
}
