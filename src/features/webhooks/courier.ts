import { LRUCache } from 'lru-cache';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Actor } from '../../foundation/base/actor.js';
import type { Job } from '../../foundation/base/jobs.js';
import type { Log } from '../../foundation/base/log.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { ChangeFeed } from '../../content/pages/change-feed.js';
import { cursorAfter } from '../../content/pages/change-feed.js';
import type { Failure } from './delivery.js';
import { deliver } from './delivery.js';
import { Lease, LEASE_MS } from './lease.js';
import type { Hook } from './webhook-table.js';
import { readHooks } from './webhook-table.js';
import type { Webhooks } from './webhooks.js';

/** While there is no hook. A process that saves anything hears of a new one sooner. */
const IDLE_POLL_MS = 15_000;
const PAUSE_AFTER_ERROR_MS = 5000;
const CHANGES_PER_READ = 20;
const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [1000, 10 * 60_000];
const GONE = 410;

interface CourierParts {
  readonly database: Database;
  readonly freshness: Freshness;
  readonly webhooks: Webhooks;
  readonly changes: ChangeFeed;
  readonly settings: Settings;
  readonly log: Log;
}

/**
 * Follows the change log for each hook, apart from every other. A change is sent only after the one before it was
 * taken, so first arrivals are in order whatever becomes of a process.
 */
export class Courier implements Job {
  readonly name = 'webhook delivery';
  readonly everySeconds = 0.5;
  /** The deliveries under way, by hook. */
  private readonly runs = new Map<string, Promise<void>>();
  /** By hook, the reason for its stop that has been logged. */
  private readonly reported = new LRUCache<string, string>({ max: 1000 });
  /** By hook: its `freeAt`, and the reading of `performance.now()` when that was first seen. */
  private readonly waits = new LRUCache<string, { freeAt: number; seenAt: number }>({ max: 1000 });
  /** Set while there is no hook: the access epoch at which that was so, and when to look again anyway. */
  private idle: { epoch: number; until: number } | undefined;
  /** The access epoch at this process's latest commit. Adding a hook raises it. */
  private committedEpoch = 0;

  constructor(private readonly parts: CourierParts) {
    parts.database.onCommit((_before, { accessEpoch }) => (this.committedEpoch = accessEpoch));
  }

  /** Starts delivering for each hook that has something to send. It waits for none of them. */
  async run(closing: AbortSignal): Promise<void> {
    const { idle } = this;
    if (idle && this.committedEpoch <= idle.epoch && performance.now() < idle.until) return;
    // Every hook may be listening to it.
    setMaxListeners(0, closing);
    try {
      for (const hook of await this.dueHooks()) this.runs.set(hook.id, this.runFor(hook, closing));
    } catch (err) {
      this.parts.log.warn({ err }, 'looking for webhooks failed');
      await pauseAfterError(closing);
    }
  }

  /** A delivery that is under way is broken off, and made again later. */
  async stop(): Promise<void> {
    await Promise.all(this.runs.values());
  }

  private async dueHooks(): Promise<Hook[]> {
    const { database, freshness } = this.parts;
    const { accessEpoch, lastChange } = await freshness.current();
    const hooks = await readHooks(database.reader);
    this.idle =
      hooks.length > 0 ? undefined : { epoch: accessEpoch, until: performance.now() + IDLE_POLL_MS };
    return hooks.filter((hook) => hook.position < lastChange && this.isFree(hook) && !this.runs.has(hook.id));
  }

  /** A lease or a pause is over at its time, or once it has lasted its length, since the clock may have stepped back. */
  private isFree({ id, holder, failedAt, freeAt }: Hook): boolean {
    if (freeAt <= Date.now()) return true;
    let wait = this.waits.get(id);
    if (wait?.freeAt !== freeAt) this.waits.set(id, (wait = { freeAt, seenAt: performance.now() }));
    return performance.now() - wait.seenAt >= (holder ? LEASE_MS : freeAt - failedAt);
  }

  private async runFor(hook: Hook, closing: AbortSignal): Promise<void> {
    const { database, webhooks, log } = this.parts;
    const { id } = hook;
    try {
      const { stopped } = await webhooks.standingOf(hook);
      if (stopped && stopped !== this.reported.get(id))
        log.warn({ webhook: id, reason: stopped }, 'a webhook is stopped');
      this.reported.set(id, stopped ?? '');
      const lease = stopped ? undefined : await Lease.take(database, hook);
      if (lease) await this.runUnder(lease, hook, closing);
    } catch (err) {
      log.warn({ err, webhook: id }, 'delivering for a webhook broke off');
      await pauseAfterError(closing);
    } finally {
      this.runs.delete(id);
    }
  }

  private async runUnder(
    lease: Lease,
    { id, position, failures: earlier }: Hook,
    closing: AbortSignal,
  ): Promise<void> {
    const abort = (): void => lease.abort();
    closing.addEventListener('abort', abort);
    if (closing.aborted) abort();
    let failure: Failure | undefined;
    try {
      failure = await this.deliverAll(lease);
    } catch (error) {
      if (!lease.signal.aborted) throw error;
    } finally {
      closing.removeEventListener('abort', abort);
      const failures = (lease.position > position ? 0 : earlier) + (failure ? 1 : 0);
      if (failure)
        this.parts.log.warn({ webhook: id, failures, reason: failure.reason }, 'a delivery failed');
      await lease.release({ failures, ...(failure && recordOf(failure, failures)) });
    }
  }

  /** Up to the end of the log, a failure, or the hook's stop or removal. */
  private async deliverAll(lease: Lease): Promise<Failure | undefined> {
    const { freshness, changes: feed, settings } = this.parts;
    for (let active = await this.ifActive(lease); active; active = await this.ifActive(lease)) {
      const { hook, reader } = active;
      const { lastChange } = await freshness.current();
      const wanted = { namespace: hook.namespace, meta: true, access: true, limit: CHANGES_PER_READ };
      const { changes } = await feed.forwards(reader, { ...wanted, cursor: cursorAfter(lease.position) });
      for (const change of changes) {
        if (hook.kinds.includes(change.kind)) {
          if (!(await this.ifActive(lease))) return undefined;
          const failure = await deliver(hook, change, settings, lease.signal);
          if (failure) return failure;
        }
        lease.position = change.position;
      }
      if (changes.length === CHANGES_PER_READ) continue;
      lease.position = Math.max(lease.position, lastChange);
      break;
    }
    return undefined;
  }

  private async ifActive(lease: Lease): Promise<{ hook: Hook; reader: Actor } | undefined> {
    const hook = lease.signal.aborted ? undefined : await lease.hook();
    if (!hook) return undefined;
    const standing = await this.parts.webhooks.standingOf(hook);
    return standing.stopped === undefined ? { hook, reader: standing.reader } : undefined;
  }
}

function pauseAfterError(closing: AbortSignal): Promise<void> {
  return sleep(PAUSE_AFTER_ERROR_MS, undefined, { signal: closing }).catch(() => undefined);
}

/** The first retry always comes soon. Later ones wait as long as the receiver asks, if that is longer. */
function recordOf({ reason, status, retryAfterMs = 0 }: Failure, failures: number): Partial<Hook> {
  const doubled = FIRST_RETRY_MS * 2 ** (failures - 1) * (1 + Math.random() / 4);
  const pause = Math.min(Math.max(doubled, failures > 1 ? retryAfterMs : 0), LONGEST_RETRY_MS);
  const failedAt = Date.now();
  return {
    lastError: reason,
    failedAt,
    freeAt: failedAt + Math.round(pause),
    ...(status === GONE && { stoppedBy: 'receiver' }),
  };
}
