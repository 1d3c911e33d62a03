import { singleFlight } from '../../../foundation/base/single-flight.js';
import type { Log } from '../../../foundation/base/log.js';
import { runPaced } from '../../../foundation/base/steps.js';
import type { ChangeKind } from '../../../foundation/changes/change.js';
import type { Database } from '../../../foundation/db/database.js';
import { readState } from '../../../foundation/db/state.js';
import type { IndexReader } from '../index-reader.js';
import type { Follower } from './follower.js';
import { rangeOf } from './index-name.js';
import { storeSegment } from './segment-table.js';

/** The process whose save passes a multiple of this looks whether a segment is due, so processes seldom race. */
const SAVES_PER_LOOK = 256;
// How many changed pages may wait: more make a start slower, and fewer make each save rewrite more.
const LEAST_WAITING = 1024;
const WAITING_SHARE = 1 / 32;

/** Stores new segments in the background, so that a process that starts has few entries to merge. */
export class Compactor {
  private running = Promise.resolve();
  private isStopped = false;
  private readonly compact = singleFlight(async () => {
    for (const index of this.indexes)
      if (!this.isStopped) await compactIfDue(this.database, await index.follower());
  });

  constructor(
    private readonly database: Database,
    private readonly indexes: readonly IndexReader[],
    private readonly log: Log,
  ) {
    const lookOf = (serial: number): number => Math.floor(serial / SAVES_PER_LOOK);
    database.onCommit((before, after) => {
      if (lookOf(before.indexEpoch) !== lookOf(after.indexEpoch)) this.wake();
    });
  }

  wake(): void {
    this.running = this.compact().catch((error: unknown) => this.warn(error));
  }

  /** Replaces the segment that `dropSegments` has removed. If that fails, only the next start is slower. */
  async rewrite(kind: ChangeKind, key: number): Promise<void> {
    try {
      for (const index of this.indexes.filter((each) => each.kind === kind))
        await compactRange(this.database, await index.follower(), rangeOf(key));
    } catch (error) {
      this.warn(error);
    }
  }

  /** Waits for a segment that is being stored. */
  stop(): Promise<void> {
    this.isStopped = true;
    return this.running;
  }

  private warn(err: unknown): void {
    this.log.warn({ err }, 'storing a segment of the index failed; it will be tried again');
  }
}

/** Rewrites the range with the most changes, for as long as too many wait. */
export async function compactIfDue(database: Database, follower: Follower): Promise<void> {
  for (;;) {
    await follower.catchUp(await readState(database.reader));
    const changes = follower.index.changesByRange();
    const waiting = changes.reduce((sum, count) => sum + count, 0);
    if (waiting < Math.max(LEAST_WAITING, WAITING_SHARE * follower.index.homes.length)) return;
    if (!(await compactRange(database, follower, changes.indexOf(Math.max(...changes))))) return;
  }
}

/** False if another process or a purge came in between. */
export async function compactRange(database: Database, follower: Follower, range: number): Promise<boolean> {
  const state = await readState(database.reader);
  await follower.catchUp(state);
  const serial = Math.max(follower.position.indexEpoch, follower.index.baseSerialOf(range));
  const origin = { serial, token: follower.tokens.get(range), lastPurge: state.lastPurge };
  const { bytes } = await runPaced(follower.index.mergeRange(range));
  return storeSegment(database, { ...follower.name, key_range: range }, bytes, origin);
}
