import { coalesce } from '../base/batcher.js';
import type { Database } from '../db/database.js';
import { readState, type WikiState } from '../db/state.js';
import { prepared } from '../db/statement.js';

/** Told which pages changed, or `'all'` when there are too many to name. */
export type PageListener = (changed: readonly string[] | 'all') => void;

// Another process's change to access must take effect here within a second. Half of that leaves a margin.
const RECENT_MS = 500;
const MAX_NAMED_CHANGES = 1000;

const pagesChangedBetween = prepared<{ after: number; until: number }, { id: string }>((knex, range) =>
  knex('changes')
    .select('id')
    .where('position', '>', range.after)
    .where('position', '<=', range.until)
    .whereNot('kind', 'media'),
);

/** Tells this process's caches what has changed. Concurrent readers share one small query for it. */
export class Freshness {
  private readonly ask = coalesce(() => this.catchUp());
  private readonly listeners: PageListener[] = [];
  private readonly purgeListeners: (() => void)[] = [];
  private known: WikiState | undefined;
  /** The database's commit mark from just before `known` was read. */
  private mark: string | undefined;
  private askedAt = -Infinity;
  private accessChangedAt = -Infinity;

  constructor(private readonly database: Database) {
    database.onCommit((before, after) => {
      if (before.accessEpoch !== after.accessEpoch) this.accessChangedAt = performance.now();
    });
  }

  /** The state as of now: it includes every write that any process has acknowledged. */
  current(): Promise<WikiState> {
    return this.ask();
  }

  /** The access epoch, exact for this process's own changes and under a second behind those of others. */
  accessEpoch(): number | Promise<number> {
    const isRecent = this.askedAt > Math.max(this.accessChangedAt, performance.now() - RECENT_MS);
    return isRecent && this.known ? this.known.accessEpoch : this.ask().then((state) => state.accessEpoch);
  }

  /** The state as of the last `current()`. */
  async latest(): Promise<WikiState> {
    return this.known ?? this.current();
  }

  onPagesChanged(listener: PageListener): void {
    this.listeners.push(listener);
  }

  /** For a cache that is never told of changes because what it holds is immutable. */
  onPurge(forget: () => void): void {
    this.purgeListeners.push(forget);
  }

  private async catchUp(): Promise<WikiState> {
    const askedAt = performance.now();
    const { commitMark, reader } = this.database;
    const mark = commitMark?.read();
    const isUnchanged = mark !== undefined && mark === this.mark;
    const state = (isUnchanged && this.known) || (await readState(reader));
    if (mark === undefined) commitMark?.refresh();
    if (this.known && this.known.lastPurge !== state.lastPurge) {
      for (const listener of this.listeners) listener('all');
      for (const forget of this.purgeListeners) forget();
    } else if (this.known && this.known.lastChange !== state.lastChange) {
      const changed = await this.changedPages(this.known.lastChange, state.lastChange);
      for (const listener of this.listeners) listener(changed);
    }
    this.known = state;
    this.mark = mark;
    this.askedAt = askedAt;
    return state;
  }

  private async changedPages(after: number, until: number): Promise<readonly string[] | 'all'> {
    // The log runs backwards when a backup is restored under a running server.
    if (until < after || until - after > MAX_NAMED_CHANGES) return 'all';
    return (await pagesChangedBetween(this.database.reader, { after, until })).map((row) => row.id);
  }
}
