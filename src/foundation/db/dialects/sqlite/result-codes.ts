import type { Failure } from './thread-messages.js';

// https://sqlite.org/rescode.html, in the order of their numbers.
const PRIMARY_CODES = (
  'OK ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT NOTFOUND FULL CANTOPEN ' +
  'PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT RANGE NOTADB'
).split(' ');

/** Gives a failure of node:sqlite the `code`, `errno` and message that sqlite3 would. */
export function errorOf({ message, resultCode }: Failure): Error {
  if (resultCode === undefined) return new Error(message);
  const errno = resultCode & 0xff;
  const code = `SQLITE_${PRIMARY_CODES[errno] ?? 'ERROR'}`;
  return Object.assign(new Error(`${code}: ${message}`), { errno, code });
}
