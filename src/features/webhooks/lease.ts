import { randomSecret } from '../../foundation/base/secrets.js';
import type { Database } from '../../foundation/db/database.js';
import type { Hook } from './webhook-table.js';
import { readHooks, updateHook } from './webhook-table.js';

/** After a kill, another process takes over this much later. */
export const LEASE_MS = 8000;
const RENEWAL_MS = 2000;

/** One process's right to deliver for a hook. It is renewed while it is held, and each renewal stores the position. */
export class Lease {
  /** Set it after each delivery. */
  position: number;
  private readonly ending = new AbortController();
  private readonly renewals = setInterval(() => void (this.renewing ??= this.renew()), RENEWAL_MS);
  private renewing: Promise<void> | undefined;
  private expiry: NodeJS.Timeout | undefined;

  private constructor(
    private readonly database: Database,
    private readonly held: Pick<Hook, 'id' | 'holder'>,
    position: number,
    takenAt: number,
  ) {
    this.position = position;
    this.runFrom(takenAt);
  }

  /** Nothing if another process has been at the hook since it was read. */
  static async take(database: Database, { id, holder, freeAt, position }: Hook): Promise<Lease | undefined> {
    const takenAt = performance.now();
    const own = { holder: randomSecret(12), freeAt: Date.now() + LEASE_MS };
    const isTaken = await database.write(({ knex }) =>
      updateHook(knex, { id, holder, freeAt, position }, own),
    );
    return isTaken ? new Lease(database, { id, holder: own.holder }, position, takenAt) : undefined;
  }

  /** Aborted once another process may hold the hook, or after `abort`. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  abort(): void {
    this.ending.abort();
  }

  /** The hook as it is now, unless it has been removed or taken over. */
  async hook(): Promise<Hook | undefined> {
    return (await readHooks(this.database.reader, this.held))[0];
  }

  async release(changes: Partial<Hook>): Promise<void> {
    clearInterval(this.renewals);
    await this.renewing;
    clearTimeout(this.expiry);
    await this.store({ holder: '', freeAt: 0, ...changes });
  }

  private async renew(): Promise<void> {
    const renewedAt = performance.now();
    const isKept = await this.store({ freeAt: Date.now() + LEASE_MS }).catch(() => false);
    if (isKept) this.runFrom(renewedAt);
    else this.abort();
    this.renewing = undefined;
  }

  /** Takes a reading of `performance.now()`. */
  private runFrom(start: number): void {
    clearTimeout(this.expiry);
    this.expiry = setTimeout(() => this.abort(), start + LEASE_MS - performance.now());
  }

  private store(changes: Partial<Hook>): Promise<boolean> {
    return this.database.write(({ knex }) =>
      updateHook(knex, this.held, { position: this.position, ...changes }),
    );
  }
}
