import type { Knex } from 'knex';
import { Fault, quote } from '../../foundation/base/fault.js';
import { AUDIT_ACTIONS, type AuditEntry } from '../../foundation/changes/audit-log.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import type { Settings } from '../../foundation/settings/settings.js';

/** One write removes no more, so that it holds up no save. */
const ROWS_PER_WRITE = 1000;

/** Callers can cause these at any rate. Each kind is bounded apart, so that a flood pushes out only its own. */
const FREQUENT: readonly (readonly AuditEntry['action'][])[] = [['login.failed'], ['login', 'session.end']];

export interface AuditFilter {
  readonly actor?: string | undefined;
  readonly action?: string | undefined;
  readonly target?: string | undefined;
  /** In milliseconds since 1970. */
  readonly since: number;
  readonly beforeNumber: number | undefined;
}

export interface AuditRow extends Record<
  'actor' | 'via' | 'address' | 'action' | 'target' | 'details',
  string
> {
  readonly number: number;
  readonly time: number;
}

/** Newest first. */
export function readEvents(knex: Knex, filter: AuditFilter, limit: number): Promise<AuditRow[]> {
  const { actor, action, target, since, beforeNumber } = filter;
  const query = knex<AuditRow>('audit_events').where({ ...(actor && { actor }), ...(target && { target }) });
  if (action) void query.whereIn('action', actionsMeantBy(action));
  if (since > 0) void query.where('time', '>=', since);
  if (beforeNumber !== undefined) void query.where('number', '<', beforeNumber);
  return query.orderBy('number', 'desc').limit(limit);
}

/** A misspelt action would find nothing, and so suggest that nothing has happened. */
function actionsMeantBy(written: string): string[] {
  const name = written.trim().toLowerCase();
  const kind = name.replace(/\.?\*?$/, '');
  const isExact = AUDIT_ACTIONS.some((action) => action === name);
  const meant = AUDIT_ACTIONS.filter((action) => (isExact ? action === name : action.split('.')[0] === kind));
  if (meant.length > 0) return meant;
  throw new Fault(
    'invalidParams',
    `${quote(written)} is not an action; they are ${AUDIT_ACTIONS.join(', ')}`,
  );
}

export async function trimEvents(database: Database, settings: Settings, signal: AbortSignal): Promise<void> {
  const events = (): Knex.QueryBuilder => database.reader('audit_events');
  const removeAll = async (chosen: Knex.QueryBuilder): Promise<void> => {
    while (!signal.aborted) {
      const numbers = await chosen.clone().limit(ROWS_PER_WRITE).pluck<number[]>('number');
      if (numbers.length === 0) return;
      await database.write(({ knex }) => whereAmong(knex, knex('audit_events').delete(), 'number', numbers));
    }
  };
  await removeAll(events().where('time', '<', Date.now() - settings.auditDays * 86_400_000));
  for (const actions of FREQUENT) {
    const own = events().whereIn('action', actions);
    const [last] = await own
      .clone()
      .orderBy('number', 'desc')
      .offset(settings.maxAuditSignIns)
      .limit(1)
      .pluck<number[]>('number');
    if (last !== undefined) await removeAll(own.where('number', '<=', last));
  }
}
