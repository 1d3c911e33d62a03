import type { ServerResponse } from 'node:http';
import { Fault } from '../../foundation/base/fault.js';
import type { Settings } from '../../foundation/settings/settings.js';

/** A quantity that requests share. Asking for more than is left is a 503, so that overload cannot eat memory. */
class Budget {
  private used = 0;

  constructor(
    private readonly setting: string,
    private readonly limit: number,
  ) {}

  /** A request that has the budget to itself is never refused here. The size limits apply to it instead. */
  take(amount: number, heldAlready = 0): void {
    if (this.used + amount > this.limit && this.used > heldAlready) {
      throw new Fault(
        'unavailable',
        `the server is busy (${this.setting} is ${this.limit}); try again shortly`,
      );
    }
    this.used += amount;
  }

  release(amount: number): void {
    this.used -= amount;
  }

  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    this.take(1);
    try {
      return await work();
    } finally {
      this.release(1);
    }
  }

  /** Counts a finished reply until it has been sent. It is too late to refuse it, but new requests can be. */
  addFor(response: ServerResponse, amount: number): void {
    if (response.closed) return;
    this.used += amount;
    response.once('close', () => this.release(amount));
  }
}

export class Capacity {
  readonly requests: Budget;
  readonly streams: Budget;
  /** Request bodies and replies that are held in memory. */
  readonly bytes: Budget;

  constructor({ maxRequests, maxStreams, maxBufferedBytes }: Settings) {
    this.requests = new Budget('maxRequests', maxRequests);
    this.streams = new Budget('maxStreams', maxStreams);
    this.bytes = new Budget('maxBufferedBytes', maxBufferedBytes);
  }
}
