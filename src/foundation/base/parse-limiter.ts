import { FairSemaphore } from './fair-semaphore.js';
import { HUGE_TEXT, LONG_TEXT } from './text-sizes.js';

/** Limits how many long texts are parsed and rendered at once, since their trees take much memory. */
export class ParseLimiter {
  // The leases are for a plugin's handler that parses one page while another page holds the permit.
  private readonly long = new FairSemaphore('long pages', { running: 6, perCaller: 2, leaseMs: 2000 });
  private readonly huge = new FairSemaphore('large pages', {
    running: 2,
    perCaller: 1,
    waiting: 32,
    leaseMs: 20_000,
  });

  /** `length` is that of the text, in characters. */
  run<Result>(caller: string, length: number, work: () => Promise<Result>): Promise<Result> {
    if (length <= LONG_TEXT) return work();
    return (length <= HUGE_TEXT ? this.long : this.huge).run(work, caller);
  }

  /** For work that finds its texts one by one. It calls `reach` with their length so far, which may wait for a permit. */
  async runGrowing<Result>(
    caller: string,
    work: (reach: (length: number) => Promise<void>) => Promise<Result>,
  ): Promise<Result> {
    // Always acquired in this order, so that no two tasks wait for each other.
    const ahead = [
      { semaphore: this.long, above: LONG_TEXT },
      { semaphore: this.huge, above: HUGE_TEXT },
    ];
    const releases: (() => void)[] = [];
    const reach = async (length: number): Promise<void> => {
      for (const { semaphore } of ahead.splice(0, ahead.filter(({ above }) => length > above).length))
        releases.push(await semaphore.acquire(caller));
    };
    try {
      return await work(reach);
    } finally {
      for (const release of releases) release();
    }
  }
}
