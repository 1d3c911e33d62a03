import { Fault } from '../base/fault.js';

/** `conflict`: nothing was stored and trying again may work. `outage`: the database cannot serve now. */
export type ErrorClass = 'duplicate' | 'conflict' | 'outage';

/** There is no connection to the database, or it was lost. */
export class Outage extends Error {}

/** The database has let a deadline pass. */
export class Stall extends Outage {}

/** The statement was not sent, and its connection is sound. */
export class StatementTooLong extends Error {
  /** Apart from the message, to which Knex adds the statement. */
  readonly reason: string;

  constructor(bytes: number, most: number) {
    super(
      `this needs a statement of ${bytes} bytes, and the database server's max_allowed_packet is ${most}`,
    );
    this.reason = this.message;
  }
}

const LOCK_TIMEOUT = /^(SQLITE_BUSY|55P03|ER_LOCK_WAIT_TIMEOUT)$/;
const READ_ONLY =
  /^(25006|ER_(OPTION_PREVENTS_STATEMENT|READ_ONLY_MODE|INNODB_READ_ONLY|CANT_EXECUTE_IN_READ_ONLY_TRANSACTION))$/;

const BY_CODE: readonly (readonly [ErrorClass, RegExp])[] = [
  ['duplicate', /^(23505|ER_DUP_ENTRY)$/],
  ['conflict', LOCK_TIMEOUT],
  ['conflict', /^(SQLITE_LOCKED|40001|40P01|ER_(LOCK_DEADLOCK|CHECKREAD))$/],
  ['outage', READ_ONLY],
  ['outage', /^(E(CONN\w+|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN))$/],
  ['outage', /^SQLITE_(FULL|IOERR|CANTOPEN|READONLY|NOMEM|PROTOCOL)$/],
  ['outage', /^(08\w{3}|53\d{3}|57P0\d|57014|25P0[34])$/],
  ['outage', /^(PROTOCOL_\w+|ER_(CON_COUNT_ERROR|SERVER_SHUTDOWN|CONNECTION_KILLED|QUERY_INTERRUPTED))$/],
  ['outage', /^ER_(DISK_FULL|RECORD_FILE_FULL|QUERY_TIMEOUT)$/],
];

// The drivers and the pool give these no code.
const LOST_CONNECTION =
  /Connection terminated|not queryable|in closed state|Connection was killed|timeout expired|max_statement_time|acquir\w+ a connection/;

export function classifyError(error: unknown): ErrorClass | undefined {
  if (!(error instanceof Error) || error instanceof Fault) return undefined;
  if (error instanceof Outage) return 'outage';
  const code = codeOf(error);
  if (code === 'SQLITE_CONSTRAINT' && error.message.includes('UNIQUE')) return 'duplicate';
  const byCode = BY_CODE.find(([, pattern]) => pattern.test(code))?.[0];
  return byCode ?? (LOST_CONNECTION.test(error.message) ? 'outage' : undefined);
}

export function isLockTimeout(error: unknown): boolean {
  return LOCK_TIMEOUT.test(codeOf(error));
}

/** What a server answers to a write once a failover has made it a replica. */
export function isReadOnly(error: unknown): boolean {
  return READ_ONLY.test(codeOf(error));
}

/** Anything that a database reports, a missing table or a withdrawn privilege included. */
export function isDatabaseError(error: unknown): boolean {
  if (classifyError(error)) return true;
  if (!(error instanceof Error)) return false;
  return (
    'sqlState' in error || ('severity' in error && 'routine' in error) || codeOf(error).includes('SQLITE_')
  );
}

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** What a caller may be told about any error. The original is kept as the cause, for the log. */
export function toFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  if (error instanceof StatementTooLong) return new Fault('limitExceeded', error.reason, { cause: error });
  const errorClass = classifyError(error);
  return errorClass === 'outage' || errorClass === 'conflict'
    ? new Fault('unavailable', 'the database cannot serve this now; try again shortly', { cause: error })
    : new Fault('internal', "the server's log has the details", { cause: error });
}
