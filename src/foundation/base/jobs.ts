import { BackgroundWork } from './background-work.js';
import type { Log } from './log.js';

/** Work that a server repeats in the background, in each of its processes. */
export interface Job {
  /** For the log. */
  readonly name: string;
  /** The pause between the end of one run and the start of the next. */
  readonly everySeconds: number;
  /** `signal` is aborted when the server closes. An error is logged, and the job runs again after its pause. */
  run(signal: AbortSignal): unknown;
  /** Called once when the server closes, after the last run has ended. */
  stop?(): unknown;
}

/** A timer cannot wait much longer. */
const LONGEST_PAUSE_SECONDS = 24 * 86_400;

/** The jobs of features and plugins. They run only while a server does. */
export class Jobs {
  private readonly added: { job: Job; log: Log }[] = [];
  private readonly stops: (() => Promise<void>)[] = [];

  add(job: Job, log: Log): void {
    const { name, everySeconds } = job;
    if (!(everySeconds > 0 && everySeconds <= LONGEST_PAUSE_SECONDS))
      throw new Error(`the job ${name} needs everySeconds, above 0 and at most ${LONGEST_PAUSE_SECONDS}`);
    if (typeof job.run !== 'function') throw new Error(`the job ${name} needs a run function`);
    this.added.push({ job, log });
  }

  start(): void {
    for (const { job, log } of this.added) this.stops.push(startJob(job, log));
  }

  /** Resolves when every run has ended. */
  async stop(): Promise<void> {
    await Promise.all(this.stops.splice(0).map((stop) => stop()));
  }
}

/** Gives the function that stops it. */
function startJob(job: Job, log: Log): () => Promise<void> {
  const loop = new BackgroundWork();
  const loggingErrors = async (work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (err) {
      const isCancelled = loop.signal.aborted && err instanceof Error && err.name === 'AbortError';
      if (!isCancelled) log.error({ err, job: job.name }, 'job failed');
    }
  };
  loop.start(async () => {
    await loggingErrors(() => job.run(loop.signal));
    return job.everySeconds * 1000;
  });
  return async () => {
    await loop.stop();
    await loggingErrors(() => job.stop?.());
  };
}
