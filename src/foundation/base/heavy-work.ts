import { Gate } from './gate.js';

export const LONG_TEXT = 32 * 1024;
export const HUGE_TEXT = 256 * 1024;

/** Limits how many long texts are parsed and rendered at once, since their trees take much memory. Callers take turns. */
export class HeavyWork {
  // The leases are for a plugin's handler that parses one page while another page holds the turn.
  private readonly long = new Gate('long pages', { running: 6, perCaller: 2, leaseMs: 2000 });
  private readonly huge = new Gate('large pages', { running: 2, perCaller: 1, waiting: 32, leaseMs: 20_000 });

  /** `length` is that of the text, in characters. */
  run<Result>(caller: string, length: number, work: () => Promise<Result>): Promise<Result> {
    if (length <= LONG_TEXT) return work();
    return (length <= HUGE_TEXT ? this.long : this.huge).run(work, caller);
  }

  /** For work that learns of its texts one by one. `reach` takes their length so far, and waits for a turn. */
  async runGrowing<Result>(
    caller: string,
    work: (reach: (length: number) => Promise<void>) => Promise<Result>,
  ): Promise<Result> {
    // Always taken in this order, so that no two tasks wait for each other.
    const ahead = [
      { gate: this.long, above: LONG_TEXT },
      { gate: this.huge, above: HUGE_TEXT },
    ];
    const leaves: (() => void)[] = [];
    const reach = async (length: number): Promise<void> => {
      for (const { gate } of ahead.splice(0, ahead.filter(({ above }) => length > above).length))
        leaves.push(await gate.enter(caller));
    };
    try {
      return await work(reach);
    } finally {
      for (const leave of leaves) leave();
    }
  }
}
