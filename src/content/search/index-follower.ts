import { runPaced } from '../../foundation/base/steps.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { entryTerm, readIndexChanges } from './index-log.js';
import { forEachTerm } from './terms.js';

/** A page now has a term so many times. Something read a moment ago may know that already. */
export interface PostingChange {
  readonly term: string;
  readonly key: number;
  readonly count: number;
}

export interface IndexListener {
  changed(change: PostingChange): void;
  /** Anything may have changed. */
  clear(): void;
}

/** Tells the caches of the index what has changed. It reads the log only when one of them is used. */
export class IndexFollower {
  private readonly listeners: IndexListener[] = [];
  private epoch: number | undefined;
  private advancing: Promise<void> | undefined;
  private resets = 0;

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
  ) {
    // As after a backup is restored, when epochs are used a second time.
    freshness.onPagesChanged((changed) => {
      if (changed !== 'all') return;
      this.epoch = undefined;
      this.resets++;
    });
  }

  listen(listener: IndexListener): void {
    this.listeners.push(listener);
  }

  /** Up to the last `Freshness.current()`. */
  async catchUp(): Promise<void> {
    if ((await this.freshness.latest()).indexEpoch === this.epoch) return;
    // One that is under way may have set out for an earlier epoch.
    await this.advancing;
    await (this.advancing ??= this.advance().finally(() => (this.advancing = undefined)));
  }

  private async advance(): Promise<void> {
    const { indexEpoch } = await this.freshness.latest();
    const { epoch, resets, listeners } = this;
    const changes =
      epoch === undefined ? undefined : await readIndexChanges(this.database.reader, epoch, indexEpoch);
    if (!changes) for (const listener of listeners) listener.clear();
    for (const { key, terms } of changes ?? []) {
      const tell = (term: string, count: number): void => {
        const change = { term, key, count };
        for (const listener of listeners) listener.changed(change);
      };
      tell(entryTerm(key), 1);
      await runPaced(forEachTerm(terms, tell));
    }
    if (resets === this.resets) this.epoch = indexEpoch;
  }
}
