import { singleFlight } from '../base/single-flight.js';
import type { Database } from '../db/database.js';
import { readState, type WikiState } from '../db/state.js';
import { preparedByKey } from '../db/statement.js';

/** Told which ids changed. It gets `'all'` after a purge or a restored backup, and when there are too many to name. */
export type ChangeListener = (changed: readonly string[] | 'all') => void;

type Changed = Record<'kind' | 'id', string>;

// Another process's change to access must take effect here within a second. Half of that leaves a margin.
const RECENT_MS = 500;
const MAX_NAMED_CHANGES = 1000;

const changedBetween = preparedByKey<{ after: number; until: number }, Changed>((knex, range) =>
  knex('changes')
    .select('kind', 'id')
    .where('position', '>', range.after)
    .where('position', '<=', range.until),
);

/** Tells this process's caches what has changed. Concurrent readers share one small query for it. */
export class Freshness {
  private readonly ask = singleFlight(() => this.catchUp());
  private readonly pageListeners: ChangeListener[] = [];
  private readonly fileListeners: ChangeListener[] = [];
  private known: WikiState | undefined;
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

  onPagesChanged(listener: ChangeListener): void {
    this.pageListeners.push(listener);
  }

  onFilesChanged(listener: ChangeListener): void {
    this.fileListeners.push(listener);
  }

  private async catchUp(): Promise<WikiState> {
    const askedAt = performance.now();
    const state = await readState(this.database.reader);
    if (this.known && this.known.lastPurge !== state.lastPurge) {
      this.tell('all');
    } else if (this.known && this.known.lastChange !== state.lastChange) {
      this.tell(await this.changed(this.known.lastChange, state.lastChange));
    }
    this.known = state;
    this.askedAt = askedAt;
    return state;
  }

  private tell(changed: readonly Changed[] | 'all'): void {
    const ids = (areFiles: boolean): string[] | 'all' =>
      changed === 'all'
        ? changed
        : changed
            .filter(({ kind }) => kind !== 'access' && (kind === 'media') === areFiles)
            .map(({ id }) => id);
    const [pages, files] = [ids(false), ids(true)];
    for (const listener of this.pageListeners) listener(pages);
    for (const listener of this.fileListeners) listener(files);
  }

  private async changed(after: number, until: number): Promise<readonly Changed[] | 'all'> {
    // The log runs backwards when a backup is restored under a running server.
    if (until < after || until - after > MAX_NAMED_CHANGES) return 'all';
    return changedBetween(this.database.reader, { after, until });
  }
}
