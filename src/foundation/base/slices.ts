// Short, because a save waits for a turn at each of its statements.
const SLICE_MS = 1.5;
const MOST_MS_IN_TURN = 6;
/** Enough for a small task to finish in one go, however much of the turn is spent. */
const LEAST_SLICE_MS = 0.3;
const MOST_TURNS_GIVEN_WAY = 4;

/** Shares out the time that each turn of the event loop has for long computations. */
class Slices {
  private spentMs = 0;
  private isTurnAwaited = false;
  private mustGiveWay = false;
  private turnsGivenWay = 0;
  private readonly starting: (() => void)[] = [];
  private readonly continuing: (() => void)[] = [];
  private readonly arriving: (() => void)[] = [];

  remainingMs(): number {
    return Math.max(SLICE_MS - this.spentMs, LEAST_SLICE_MS);
  }

  /** A series of short computations can hold up the loop as much as a long one. */
  isOverdrawn(): boolean {
    return this.spentMs > MOST_MS_IN_TURN;
  }

  spend(ms: number): void {
    this.spentMs += ms;
    this.awaitTurn();
  }

  /** Keeps the next turn short, for work of which the loop does one piece a turn. */
  giveWay(): void {
    this.mustGiveWay = true;
  }

  nextTurn(): Promise<void> {
    return new Promise((resume) => this.starting.push(resume));
  }

  /** Each turn resumes only one of those that wait here. */
  ownTurn(): Promise<void> {
    return new Promise((resume) => this.continuing.push(resume));
  }

  /** Likewise, for large work that has not begun. A crowd here does not delay what is under way. */
  firstTurn(): Promise<void> {
    this.awaitTurn();
    return new Promise((resume) => this.arriving.push(resume));
  }

  private awaitTurn(): void {
    if (this.isTurnAwaited) return;
    this.isTurnAwaited = true;
    setImmediate(() => {
      this.isTurnAwaited = false;
      this.spentMs = 0;
      const givesWay = this.mustGiveWay && this.turnsGivenWay < MOST_TURNS_GIVEN_WAY;
      this.mustGiveWay = false;
      this.turnsGivenWay = givesWay ? this.turnsGivenWay + 1 : 0;
      if (!givesWay) for (const line of [this.continuing, this.arriving]) line.shift()?.();
      for (const resume of this.starting.splice(0)) resume();
      if (this.continuing.length + this.arriving.length > 0) this.awaitTurn();
    });
  }
}

/** One for all the wikis of a process, as the event loop is. */
export const slices = new Slices();
