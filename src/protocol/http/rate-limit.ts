import { LRUCache } from 'lru-cache';
import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';

const MINUTE_MS = 60_000;

/** Lets each caller make a minute's calls at once, and more as time passes. */
export class RateLimit {
  /** By caller, the time at which they have their whole allowance again. */
  private readonly restoredAt = new LRUCache<string, number>({ maxSize: 100_000, sizeCalculation: () => 1 });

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
    this.restoredAt.set(callerOf(actor), performance.now() + owedMs);
  }

  private owedMs(actor: Actor): number {
    return Math.max((this.restoredAt.get(callerOf(actor)) ?? 0) - performance.now(), 0);
  }
}
