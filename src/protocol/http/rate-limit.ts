import { LRUCache } from 'lru-cache';
import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';

const MINUTE_MS = 60_000;

/**
 * A token bucket for each caller: a minute's calls may come at once, and more as time passes. A batch can overdraw the
 * bucket, and the caller then waits until that is paid off. A limiter with fixed windows would forget the debt.
 */
export class RateLimit {
  /** By caller, the time at which their bucket is full again. */
  private readonly fullAt = new LRUCache<string, number>({ maxSize: 100_000, sizeCalculation: () => 1 });

  /** 0 is no limit. */
  constructor(private readonly perMinute: number) {}

  /** Counts one call, or refuses it. */
  admit(actor: Actor): void {
    if (this.perMinute === 0) return;
    const waitMs = this.owedMs(actor) - (MINUTE_MS * (this.perMinute - 1)) / this.perMinute;
    if (waitMs <= 0) return this.charge(actor, 1);
    const retryAfter = Math.ceil(waitMs / 1000);
    throw new Fault('throttled', `maxCallsPerMinute is ${this.perMinute}; try again in ${retryAfter} s`, {
      data: { retryAfter },
    });
  }

  /** For the rest of a batch, which runs whole and is paid for afterwards. */
  charge(actor: Actor, calls: number): void {
    if (this.perMinute === 0 || calls <= 0) return;
    const owedMs = this.owedMs(actor) + (calls * MINUTE_MS) / this.perMinute;
    this.fullAt.set(callerOf(actor), performance.now() + owedMs);
  }

  private owedMs(actor: Actor): number {
    return Math.max((this.fullAt.get(callerOf(actor)) ?? 0) - performance.now(), 0);
  }
}
