import { randomSecret } from '../../../foundation/base/secrets.js';
import type { Database } from '../../../foundation/db/database.js';

/** How long the work waits for a process that was killed. */
const LASTS_MS = 10_000;

/**
 * Runs `work` unless another process is at it, and tells whether it ran. That only spares effort: a process that
 * stalls loses its lease unawares, so the work must be safe to do twice.
 */
export async function withLease(
  database: Database,
  name: string,
  work: () => Promise<void>,
): Promise<boolean> {
  const own = { name, holder: randomSecret(12) };
  const isTaken = await database.write(async ({ knex, later }) => {
    if (await knex('leases').where({ name }).where('ends_at', '>', Date.now()).first<unknown>()) return false;
    later.insert('leases', [{ ...own, ends_at: Date.now() + LASTS_MS }], { key: ['name'] });
    return true;
  });
  if (!isTaken) return false;
  const renew = (): Promise<unknown> =>
    database.write(async ({ knex }) =>
      knex('leases')
        .where(own)
        .update('ends_at', Date.now() + LASTS_MS),
    );
  // If the database is away, the work itself fails and says so.
  const timer = setInterval(() => void renew().catch(() => undefined), LASTS_MS / 3);
  try {
    await work();
    return true;
  } finally {
    clearInterval(timer);
    await database.write(async ({ knex }) => knex('leases').where(own).delete());
  }
}
