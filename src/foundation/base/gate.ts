import pLimit, { type LimitFunction } from 'p-limit';
import { Fault } from './fault.js';

/** Bounds how many costly tasks run at once and how many may wait. Past that, callers are told to come back. */
export class Gate {
  private readonly limit: LimitFunction;

  constructor(
    private readonly what: string,
    running: number,
    private readonly waiting: number,
  ) {
    this.limit = pLimit(running);
  }

  async run<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    if (this.limit.pendingCount >= this.waiting)
      throw new Fault('unavailable', `too many ${this.what} are waiting`);
    return this.limit(task);
  }
}
