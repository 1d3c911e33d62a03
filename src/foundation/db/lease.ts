import { randomSecret } from '../base/secrets.js';
import type { Database } from './database.js';

/** How long the work waits for a process that was killed. */
const LASTS_MS = 10_000;

/**
 * Runs `work` unless another process is at it, and tells whether it ran. A process that stalls loses its lease, which
 * `isHeld` tells. A step that is under way then may be done twice.
 */
export async function withLease(
  database: Database,
  name: string,
  work: (isHeld: () => boolean) => Promise<void>,
): Promise<boolean> {
  const own = { name, holder: randomSecret(12) };
  let heldUntil = performance.now() + LASTS_MS;
  const isTaken = await database.write(async ({ knex, later }) => {
    if (await knex('leases').where({ name }).where('ends_at', '>', Date.now()).first<unknown>()) return false;
    later.insert('leases', [{ ...own, ends_at: Date.now() + LASTS_MS }], { key: ['name'] });
    return true;
  });
  if (!isTaken) return false;
  const renew = async (): Promise<void> => {
    const until = performance.now() + LASTS_MS;
    const isKept = await database.write(async ({ knex }) =>
      knex('leases')
        .where(own)
        .update('ends_at', Date.now() + LASTS_MS),
    );
    heldUntil = isKept ? until : 0;
  };
  // If the database is away, the work itself fails and says so.
  const timer = setInterval(() => void renew().catch(() => undefined), LASTS_MS / 3);
  try {
    await work(() => performance.now() < heldUntil);
    return true;
  } finally {
    clearInterval(timer);
    await database.write(async ({ knex }) => knex('leases').where(own).delete());
  }
}
