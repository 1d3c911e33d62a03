// Short, because a save waits for a turn at each of its statements.
const SLICE_MS = 1.5;
/** Enough for a small task to finish in one go, however much of the turn is spent. */
const LEAST_SLICE_MS = 0.3;
const LONG_TURN_MS = 6;
const REST_MS = 2;

/** Shares out the time that each turn of the event loop has for long computations. */
class Slices {
  private spentMs = 0;
  private isTurnAwaited = false;
  private isResting = false;
  private resumedAt: number | undefined;
  private readonly starting: (() => void)[] = [];
  private readonly continuing: (() => void)[] = [];
  private readonly arriving: (() => void)[] = [];

  remainingMs(): number {
    return Math.max(SLICE_MS - this.spentMs, LEAST_SLICE_MS);
  }

  /** A series of short computations can hold up the loop as much as a long one. */
  isOverdrawn(): boolean {
    return this.spentMs > LONG_TURN_MS;
  }

  spend(ms: number): void {
    this.spentMs += ms;
    this.awaitTurn();
  }

  nextTurn(): Promise<void> {
    return this.waitIn(this.starting);
  }

  /** Each turn resumes only one of those that wait here. */
  ownTurn(): Promise<void> {
    return this.waitIn(this.continuing);
  }

  /** Likewise, for large work that has not begun. A crowd here does not delay what is under way. */
  firstTurn(): Promise<void> {
    return this.waitIn(this.arriving);
  }

  private waitIn(line: (() => void)[]): Promise<void> {
    this.awaitTurn();
    return new Promise((resume) => line.push(resume));
  }

  private awaitTurn(): void {
    if (this.isTurnAwaited) return;
    this.isTurnAwaited = true;
    setImmediate(() => {
      this.isTurnAwaited = false;
      this.spentMs = 0;
      if (!this.isResting) this.resumeOrRest();
      for (const resume of this.starting.splice(0)) resume();
    });
  }

  /** A small call takes several turns, and a new connection one, so a long turn is followed by some short ones. */
  private resumeOrRest(): void {
    const now = performance.now();
    const wasLong = now - (this.resumedAt ?? now) > LONG_TURN_MS;
    this.resumedAt = undefined;
    if (this.continuing.length + this.arriving.length === 0) return;
    if (wasLong) {
      this.isResting = true;
      setTimeout(() => {
        this.isResting = false;
        this.awaitTurn();
      }, REST_MS);
      return;
    }
    this.resumedAt = now;
    for (const line of [this.continuing, this.arriving]) line.shift()?.();
    this.awaitTurn();
  }
}

/** One for all the wikis of a process, as the event loop is. */
export const slices = new Slices();
