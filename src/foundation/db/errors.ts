import { Fault } from '../base/fault.js';

/** `conflict`: nothing was stored and trying again may work. `outage`: the database cannot serve now. */
export type ErrorClass = 'duplicate' | 'conflict' | 'outage';

const BY_CODE: readonly (readonly [ErrorClass, RegExp])[] = [
  ['duplicate', /^(23505|ER_DUP_ENTRY)$/],
  ['conflict', /^(SQLITE_(BUSY|LOCKED)|40001|40P01|55P03|ER_(LOCK_DEADLOCK|LOCK_WAIT_TIMEOUT|CHECKREAD))$/],
  ['outage', /^(E(CONN\w+|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN))$/],
  ['outage', /^SQLITE_(FULL|IOERR|CANTOPEN|READONLY|NOMEM|PROTOCOL)$/],
  ['outage', /^(08\w{3}|53\d{3}|57P0\d|25006)$/],
  ['outage', /^(PROTOCOL_\w+|ER_(CON_COUNT_ERROR|SERVER_SHUTDOWN|CONNECTION_KILLED|QUERY_INTERRUPTED))$/],
  ['outage', /^ER_(DISK_FULL|RECORD_FILE_FULL|OPTION_PREVENTS_STATEMENT)$/],
];

// The drivers and the pool give these no code.
const LOST_CONNECTION =
  /Connection terminated|not queryable|in closed state|Connection was killed|timeout expired|acquir\w+ a connection/;

export function classifyError(error: unknown): ErrorClass | undefined {
  if (!(error instanceof Error) || error instanceof Fault) return undefined;
  const code = 'code' in error ? String(error.code) : '';
  if (code === 'SQLITE_CONSTRAINT' && error.message.includes('UNIQUE')) return 'duplicate';
  const byCode = BY_CODE.find(([, pattern]) => pattern.test(code))?.[0];
  return byCode ?? (LOST_CONNECTION.test(error.message) ? 'outage' : undefined);
}

/** What a caller may be told about any error. The original is kept as the cause, for the log. */
export function toFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  const errorClass = classifyError(error);
  return errorClass === 'outage' || errorClass === 'conflict'
    ? new Fault('unavailable', 'the database cannot serve this now; try again shortly', { cause: error })
    : new Fault('internal', "the server's log has the details", { cause: error });
}
