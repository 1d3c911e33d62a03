// The program of a ThreadConnection's thread. It always runs from dist/, so build after changing it.
import { LRUCache } from 'lru-cache';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { openBuiltIn, type BuiltInDatabase, type BuiltInStatement, type BuiltInValue } from './built-in.js';
import { KEPT_STATEMENTS, type Effect } from './connection.js';
import {
  largeBuffersOf,
  type Cell,
  type Reply,
  type Request,
  type StatementRequest,
  type Table,
} from './thread-messages.js';

// The default of sqlite3.
const BUSY_TIMEOUT_MS = 1000;
const SHORT_SQL_LENGTH = 500;
// Node.js 22 binds NULL for an empty blob that has no memory behind it.
const EMPTY_BLOB = new Uint8Array(new ArrayBuffer(1), 0, 0);

const port = parentPort as MessagePort;
const statements = new LRUCache<string, BuiltInStatement>({
  max: KEPT_STATEMENTS,
  dispose: (statement) => statement.close?.(),
});
let database: BuiltInDatabase | undefined;

port.on('message', (request: Request) => {
  if (request.method === 'close') {
    database?.close();
    return port.close();
  }
  try {
    let result: Table | Effect = { columns: [], cells: [] };
    for (const statement of request.method === 'series' ? request.statements : [request])
      result = execute(statement);
    port.postMessage({ result } satisfies Reply, 'cells' in result ? largeBuffersOf(result.cells) : []);
  } catch (error) {
    const { message, errcode } = error as Error & { errcode?: number };
    port.postMessage({ failure: { message, resultCode: errcode } } satisfies Reply);
  }
});

function execute({ method, sql, values }: StatementRequest): Table | Effect {
  const statement = statements.get(sql) ?? prepare(sql);
  const bound = values.map(toBound);
  if (method === 'run') {
    const { changes, lastInsertRowid } = statement.run(...bound);
    return { changes: Number(changes), lastID: Number(lastInsertRowid) };
  }
  let rows = statement.all(...bound);
  if (!rows[0]) return { columns: [], cells: [] };
  const columns = statement.columns().map(({ name }) => name);
  // Node.js 22 counts the columns of `select *` before SQLite has noticed that the table was altered.
  if (rows[0].length !== columns.length && /^\s*select/i.test(sql)) rows = statement.all(...bound);
  const cells: Cell[] = [];
  for (const row of rows) for (let at = 0; at < columns.length; at++) cells.push(toCell(row[at] ?? null));
  return { columns, cells };
}

function prepare(sql: string): BuiltInStatement {
  database ??= openBuiltIn(workerData as string, BUSY_TIMEOUT_MS);
  const statement = database.prepare(sql);
  statement.setReturnArrays(true);
  // Otherwise an integer past 2 ** 53, which another program's table may hold, is an error.
  statement.setReadBigInts(true);
  // Without `close`, a statement that leaves the cache holds its memory until a full garbage collection, which is rare.
  if (statement.close || sql.length <= SHORT_SQL_LENGTH) statements.set(sql, statement);
  return statement;
}

function toBound(cell: Cell): BuiltInValue {
  // node:sqlite binds every number as a REAL, which a text column would store as "1.0".
  if (typeof cell === 'number') return Number.isSafeInteger(cell) ? BigInt(cell) : cell;
  return cell instanceof Uint8Array && cell.length === 0 ? EMPTY_BLOB : cell;
}

function toCell(value: BuiltInValue): Cell {
  return typeof value === 'bigint' ? Number(value) : value;
}
