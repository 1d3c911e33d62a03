// Short, because each statement of a save waits for another iteration.
const SLICE_MS = 1.5;
/** Enough for a usual page to be parsed or rendered in one go. Each pause would cost its caller a whole iteration. */
const FIRST_SLICE_MS = 2;
const MIN_SLICE_MS = 0.3;
const LONG_ITERATION_MS = 6;
const BACKOFF_MS = 2;

/** Gives all long computations together one short slice of each iteration of the event loop. */
class TimeSlicer {
  private spentMs = 0;
  private isScheduled = false;
  private isBackingOff = false;
  private resumedAt: number | undefined;
  private readonly waitingToResume: (() => void)[] = [];
  private readonly waitingToStart: (() => void)[] = [];

  remainingMs(isFirst: boolean): number {
    return isFirst ? FIRST_SLICE_MS : Math.max(SLICE_MS - this.spentMs, MIN_SLICE_MS);
  }

  /** A series of short computations can hold up the loop as much as a long one. */
  isOverBudget(): boolean {
    return this.spentMs > LONG_ITERATION_MS;
  }

  spend(ms: number): void {
    this.spentMs += ms;
    this.scheduleIteration();
  }

  /** For work that has used up its slice. Each iteration resumes one of those that wait. */
  waitToResume(): Promise<void> {
    return this.waitIn(this.waitingToResume);
  }

  /** For large work that has not begun. It has its own queue, so that a burst of it cannot delay work in progress. */
  waitToStart(): Promise<void> {
    return this.waitIn(this.waitingToStart);
  }

  private waitIn(queue: (() => void)[]): Promise<void> {
    this.scheduleIteration();
    return new Promise((resume) => queue.push(resume));
  }

  private scheduleIteration(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.spentMs = 0;
      if (!this.isBackingOff) this.resumeOrBackOff();
    });
  }

  /** Even a small call needs several iterations, so after a long one no computation is resumed for a moment. */
  private resumeOrBackOff(): void {
    const now = performance.now();
    const wasLong = now - (this.resumedAt ?? now) > LONG_ITERATION_MS;
    this.resumedAt = undefined;
    if (this.waitingToResume.length + this.waitingToStart.length === 0) return;
    if (wasLong) {
      this.isBackingOff = true;
      setTimeout(() => {
        this.isBackingOff = false;
        this.scheduleIteration();
      }, BACKOFF_MS);
      return;
    }
    this.resumedAt = now;
    for (const queue of [this.waitingToResume, this.waitingToStart]) queue.shift()?.();
    this.scheduleIteration();
  }
}

/** Shared by all the wikis of a process, as the event loop is. */
export const timeSlicer = new TimeSlicer();
