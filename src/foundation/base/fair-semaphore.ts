import { Fault } from './fault.js';

export interface SemaphoreLimits {
  /** How many tasks may run at once. */
  readonly running: number;
  /** How many of the running tasks may be one caller's. */
  readonly perCaller?: number;
  /** With this many tasks waiting, a caller who already has one waiting is refused. */
  readonly waiting?: number;
  /** After this long a task releases its permit and runs on, so one that waits for another cannot deadlock. */
  readonly leaseMs?: number;
}

interface CallerQueue {
  running: number;
  readonly waiting: (() => void)[];
}

/** Bounds how many costly tasks run at once. Callers are served round-robin, however many tasks each has waiting. */
export class FairSemaphore {
  /** By caller, in the order in which they will be served. */
  private readonly queues = new Map<string, CallerQueue>();
  private running = 0;
  private waiting = 0;

  /** `what` names the tasks in a refusal, as in "password checks". */
  constructor(
    private readonly what: string,
    private readonly limits: SemaphoreLimits,
  ) {}

  async run<Result>(task: () => Result | Promise<Result>, caller = ''): Promise<Result> {
    const { waiting = Infinity, leaseMs } = this.limits;
    const queue = this.queues.get(caller) ?? { running: 0, waiting: [] };
    if (this.waiting >= waiting && queue.waiting.length > 0)
      throw new Fault('unavailable', `too many ${this.what} are waiting`);
    this.queues.set(caller, queue);
    this.waiting++;
    await new Promise<void>((start) => {
      queue.waiting.push(start);
      this.startNext();
    });

    let isReleased = false;
    const release = (): void => {
      if (!isReleased) this.release(caller, queue);
      isReleased = true;
    };
    const lease = leaseMs === undefined ? undefined : setTimeout(release, leaseMs);
    try {
      return await task();
    } finally {
      clearTimeout(lease);
      release();
    }
  }

  /** Waits for a permit, and returns the function that releases it. */
  acquire(caller: string): Promise<() => void> {
    return new Promise((resolve, reject) => {
      this.run(() => new Promise<void>((release) => resolve(release)), caller).catch(reject);
    });
  }

  private startNext(): void {
    const { running, perCaller = running } = this.limits;
    if (this.running >= running) return;
    for (const queue of this.queues.values()) {
      const start = queue.running < perCaller && queue.waiting.shift();
      if (!start) continue;
      queue.running++;
      this.running++;
      this.waiting--;
      return start();
    }
  }

  private release(caller: string, queue: CallerQueue): void {
    queue.running--;
    this.running--;
    // Inserting it anew moves this caller to the back.
    this.queues.delete(caller);
    if (queue.running + queue.waiting.length > 0) this.queues.set(caller, queue);
    this.startNext();
  }
}
