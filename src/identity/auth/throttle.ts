import { LRUCache } from 'lru-cache';
import { networkOf } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { KeyedQueue } from '../../foundation/base/keyed-queue.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { foldCase } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';

const LONGEST_WAIT_MS = 5 * 60_000;
const FORGET_AFTER_MS = 60 * 60_000;

interface Failures {
  readonly failures: number;
  readonly failed_at: number;
}

/**
 * Slows the guessing of passwords. It counts per account and address together, so a stranger who guesses
 * delays nobody but themselves.
 */
export class Throttle {
  private readonly turns = new KeyedQueue();
  private readonly blockedUntil = new LRUCache<string, number>({ max: 10_000 });

  constructor(
    private readonly database: Database,
    private readonly freeAttempts: number,
  ) {}

  static key(login: string, address: string): string {
    return `${networkOf(address)} ${foldCase(login.trim()).normalize('NFD').replace(/\p{M}/gu, '')}`;
  }

  /** Call it before looking in the cache of verified passwords, or a blocked caller could go on guessing there. */
  refuseIfKnownBlocked(key: string): void {
    const waitMs = (this.blockedUntil.get(key) ?? 0) - Date.now();
    if (waitMs <= 0) return;
    const retryAfter = Math.ceil(waitMs / 1000);
    throw new Fault('throttled', `too many wrong passwords; try again in ${retryAfter} s`, {
      data: { retryAfter },
    });
  }

  /** Runs a check that gives undefined for a wrong password. One at a time, so guesses cannot outrun the count. */
  attempt<Result>(key: string, check: () => Promise<Result | undefined>): Promise<Result | undefined> {
    return this.turns.run([key], async () => {
      const digest = sha256(key);
      const earlier = await this.database
        .reader('sign_in_failures')
        .where({ digest })
        .first<Failures | undefined>();
      if (earlier) this.blockIfTooMany(key, earlier);
      this.refuseIfKnownBlocked(key);
      const result = await check();
      if (result === undefined) await this.countFailure(key, earlier?.failures ?? 0);
      else if (earlier) await this.database.writer('sign_in_failures').where({ digest }).delete();
      return result;
    });
  }

  async removeExpired(): Promise<void> {
    await this.database
      .writer('sign_in_failures')
      .where('failed_at', '<', Date.now() - FORGET_AFTER_MS)
      .delete();
  }

  private async countFailure(key: string, earlier: number): Promise<void> {
    const { writer } = this.database;
    const failed_at = Date.now();
    this.blockIfTooMany(key, { failures: earlier + 1, failed_at });
    await writer('sign_in_failures')
      .insert({ digest: sha256(key), failures: 1, failed_at })
      .onConflict('digest')
      .merge({ failures: writer.raw('?? + 1', ['sign_in_failures.failures']), failed_at });
  }

  private blockIfTooMany(key: string, { failures, failed_at }: Failures): void {
    if (failures < this.freeAttempts) return;
    this.blockedUntil.set(
      key,
      failed_at + Math.min(1000 * 2 ** (failures - this.freeAttempts), LONGEST_WAIT_MS),
    );
  }
}
