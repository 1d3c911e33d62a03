import { Gate } from './gate.js';

const LONG_TEXT = 32 * 1024;
const HUGE_TEXT = 256 * 1024;

/** Shares out among callers the work whose time and memory grow with a text, such as parsing and comparing. */
export class HeavyWork {
  // The leases are for a plugin's handler that parses one page while another page holds the turn.
  private readonly long = new Gate('long pages', { running: 6, perCaller: 2, leaseMs: 2000 });
  private readonly huge = new Gate('large pages', { running: 2, perCaller: 1, waiting: 32, leaseMs: 20_000 });

  /** `length` is that of the text, in characters. */
  run<Result>(caller: string, length: number, work: () => Promise<Result>): Promise<Result> {
    if (length <= LONG_TEXT) return work();
    return (length <= HUGE_TEXT ? this.long : this.huge).run(work, caller);
  }
}
