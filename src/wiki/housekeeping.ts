import type { Log } from '../foundation/base/log.js';

export interface Expiring {
  removeExpired(): Promise<void>;
}

const INTERVAL_MS = 60_000;

/** Removes expired rows. Nothing depends on it for correctness: every reader checks expiry itself. */
export class Housekeeping {
  private timer: NodeJS.Timeout | undefined;
  private sweeping = Promise.resolve();

  constructor(
    private readonly stores: readonly Expiring[],
    private readonly log: Log,
  ) {}

  start(): void {
    this.timer ??= setInterval(() => {
      this.sweeping = this.sweeping.then(() => this.sweep());
    }, INTERVAL_MS).unref();
  }

  async sweep(): Promise<void> {
    for (const store of this.stores) {
      await store.removeExpired().catch((err: unknown) => this.log.warn({ err }, 'clean-up failed'));
    }
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.sweeping;
  }
}
