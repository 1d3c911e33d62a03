/** A loop that runs beside the calls until it is stopped. */
export class BackgroundWork {
  private readonly stopping = new AbortController();
  private running = Promise.resolve();
  private isWoken = false;
  private endPause: (() => void) | undefined;

  /** Aborted by `stop`. */
  get signal(): AbortSignal {
    return this.stopping.signal;
  }

  /** `round` must not throw. It gives the milliseconds until the next round, or nothing if the work is done. */
  start(round: () => Promise<number | undefined>): void {
    const run = async (): Promise<void> => {
      while (!this.signal.aborted) {
        this.isWoken = false;
        const pause = await round();
        if (pause === undefined) return;
        await this.pause(pause);
      }
    };
    this.running = run();
  }

  /** Starts the next round without waiting for the pause to end. */
  wake(): void {
    this.isWoken = true;
    this.endPause?.();
  }

  /** Resolves when the present round has ended. */
  stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    return this.running;
  }

  private async pause(milliseconds: number): Promise<void> {
    if (this.isWoken) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.endPause = resolve;
      timer = setTimeout(resolve, milliseconds).unref();
    });
    clearTimeout(timer);
  }
}
