import { LRUCache } from 'lru-cache';
import { networkOf, type ClientHints } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { KeyedMutex } from '../../foundation/base/keyed-mutex.js';
import type { Log } from '../../foundation/base/log.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { foldCase } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { KnownSources } from './known-sources.js';

const LONGEST_WAIT_MS = 5 * 60_000;
const FORGET_AFTER_MS = 60 * 60_000;

// While a pool has to wait, each address in it still gets a few tries, unless so many have failed that they look forged.
const TRIES_IN_POOL = 3;
const ADDRESSES_IN_POOL = 10;

interface Failures {
  readonly failures: number;
  readonly failed_at: number;
}

/** Who is trying a password, and for which account. */
export interface Guesser {
  readonly login: string;
  /** A known browser, or else an address. */
  readonly source: string;
  /** The key under which failures of this source and account are counted. */
  readonly key: string;
  /** The account, if the address may be forged. */
  readonly pool?: string | undefined;
}

/**
 * Slows the guessing of passwords. It counts per account and source together, so a stranger who guesses delays nobody
 * but themselves. Addresses that may be forged are also counted as one pool, unless the account has signed in from them.
 */
export class Throttle {
  private readonly mutex = new KeyedMutex();
  private readonly blockedUntil = new LRUCache<string, number>({ max: 10_000 });

  constructor(
    private readonly database: Database,
    private readonly freeAttempts: number,
    private readonly known: KnownSources,
    private readonly log: Log,
  ) {}

  async identify(
    login: string,
    address: string,
    { browser, isAddressClaimed }: ClientHints,
  ): Promise<Guesser> {
    const account = foldCase(login.trim()).normalize('NFD').replace(/\p{M}/gu, '');
    const from = (source: string): Guesser => ({ login, source, key: `${source} ${account}` });
    if (browser && (await this.known.has(login, browser))) return from(browser);
    if (!isAddressClaimed) return from(networkOf(address));
    return { ...from(`claimed:${networkOf(address)}`), pool: sha256(account) };
  }

  /** After the right password. From now on, that browser's wrong ones are counted apart from all others. */
  trustBrowser(login: string, browser: string): Promise<void> {
    return this.known.add(login, browser);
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
  async attempt<Result>(
    guesser: Guesser,
    check: () => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    const { login, source, key } = guesser;
    const pool = guesser.pool && !(await this.known.has(login, source)) ? guesser.pool : undefined;
    const result = await this.mutex.run(pool ? [key, pool] : [key], () => this.counted(key, pool, check));
    // Not awaited, since a caller who only reads must get in while the database takes no writes.
    if (result !== undefined && guesser.pool)
      this.known
        .add(login, source)
        .catch((err: unknown) => this.log.debug({ err }, 'address not remembered'));
    return result;
  }

  async removeExpired(): Promise<void> {
    await this.database
      .writer('sign_in_failures')
      .where('failed_at', '<', Date.now() - FORGET_AFTER_MS)
      .delete();
  }

  private async counted<Result>(
    key: string,
    pool: string | undefined,
    check: () => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    const digest = sha256(key);
    const [earlier] = await this.select({ digest });
    const failures = earlier?.failures ?? 0;
    if (earlier) this.blockIfTooMany(key, earlier);
    if (pool) this.blockWithPool(key, failures, await this.select({ pool }));
    this.refuseIfKnownBlocked(key);
    const result = await check();
    if (result === undefined) await this.countFailure(key, failures, pool ?? null);
    else if (earlier) await this.database.writer('sign_in_failures').where({ digest }).delete();
    return result;
  }

  private select(where: { digest: string } | { pool: string }): Promise<Failures[]> {
    return this.database.reader('sign_in_failures').where(where).select<Failures[]>('failures', 'failed_at');
  }

  private async countFailure(key: string, earlier: number, pool: string | null): Promise<void> {
    const { writer } = this.database;
    const failed_at = Date.now();
    this.blockIfTooMany(key, { failures: earlier + 1, failed_at });
    await writer('sign_in_failures')
      .insert({ digest: sha256(key), failures: 1, failed_at, pool })
      .onConflict('digest')
      .merge({ failures: writer.raw('?? + 1', ['sign_in_failures.failures']), failed_at, pool });
  }

  private blockWithPool(key: string, ownFailures: number, pool: readonly Failures[]): void {
    if (ownFailures < TRIES_IN_POOL && pool.length < ADDRESSES_IN_POOL) return;
    this.blockIfTooMany(key, {
      failures: pool.reduce((sum, { failures }) => sum + failures, 0),
      failed_at: Math.max(...pool.map(({ failed_at }) => failed_at)),
    });
  }

  private blockIfTooMany(key: string, { failures, failed_at }: Failures): void {
    if (failures < this.freeAttempts) return;
    this.blockedUntil.set(
      key,
      failed_at + Math.min(1000 * 2 ** (failures - this.freeAttempts), LONGEST_WAIT_MS),
    );
  }
}
