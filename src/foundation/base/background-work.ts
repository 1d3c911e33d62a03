import { setTimeout as sleep } from 'node:timers/promises';

/** A loop that runs beside the calls until it is stopped. */
export class BackgroundWork {
  private readonly stopping = new AbortController();
  private running = Promise.resolve();

  /** Aborted by `stop`. */
  get signal(): AbortSignal {
    return this.stopping.signal;
  }

  /** `round` must not throw. It gives the milliseconds until the next round, or nothing if the work is done. */
  start(round: () => Promise<number | undefined>): void {
    const { signal } = this;
    const run = async (): Promise<void> => {
      while (!signal.aborted) {
        const pause = await round();
        if (pause === undefined) return;
        await sleep(pause, undefined, { signal, ref: false }).catch(() => undefined);
      }
    };
    this.running = run();
  }

  /** Resolves when the present round has ended. */
  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }
}
