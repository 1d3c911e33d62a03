import type { Knex } from 'knex';
import { REFUSAL_MS } from './deadlines.js';
import { isLockTimeout, Stall } from './errors.js';

/**
 * Keeps waits from adding up. Callers queue in many places, and each would meet a stalled database in turn and
 * wait out a deadline of its own. So after one stall the pool refuses everyone for a moment, and the queues empty.
 */
export function refuseAfterStalls(knex: Knex): void {
  const client = knex.client as Knex.Client;
  const acquire = client.acquireConnection.bind(client) as () => Promise<unknown>;
  const waiting = new Set<(error: Error) => void>();
  let last: { readonly until: number; readonly cause: unknown } | undefined;

  const refusal = (): Stall => new Stall('the database has just failed to answer', { cause: last?.cause });
  const trip = (cause: unknown): void => {
    last = { until: performance.now() + REFUSAL_MS, cause };
    for (const reject of waiting) reject(refusal());
    waiting.clear();
  };

  client.acquireConnection = () =>
    new Promise((resolve, reject) => {
      if (last && performance.now() < last.until) return reject(refusal());
      waiting.add(reject);
      acquire().then(
        (connection) => {
          if (waiting.delete(reject)) resolve(connection);
          else void client.releaseConnection(connection);
        },
        (thrown: unknown) => {
          if (!waiting.delete(reject)) return;
          const error = thrown as Error;
          reject(error);
          if (error instanceof Stall || error.name === 'KnexTimeoutError') trip(error);
        },
      );
    });

  // A transaction that waits for a lock is the write queue's business, and reads go on beside it.
  client.on('query-error', (error: unknown, { __knexTxId: transaction }: { __knexTxId?: unknown }) => {
    if (error instanceof Stall || (isLockTimeout(error) && !transaction)) trip(error);
  });
}
