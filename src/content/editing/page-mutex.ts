import type { Knex } from 'knex';
import { Fault } from '../../foundation/base/fault.js';
import { KeyedMutex } from '../../foundation/base/keyed-mutex.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { isSameState, readPages, readStamps, type Stamps } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';

/** The pages that a write starts from, as they were read. Undefined stands for an id that was never used. */
export type SeenPages = ReadonlyMap<string, Page | undefined>;

/** Another process saved a page after it was read, so the write must start again. */
export class StaleRead extends Error {}

/** A write gets this many attempts, however long each takes. */
const LEAST_ATTEMPTS = 5;

/** Lets this process write to a page one call at a time. Racing instead, all but one would have to start again. */
export class PageMutex {
  private readonly mutex = new KeyedMutex();

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
  ) {}

  /**
   * Waits until the pages are free, reads them, and runs `attempt`. After a `StaleRead` it reads and tries again, for as
   * long as a write may wait for a lock. `attempt` must check permission, since a move may have brought another page
   * to an id, with rules of its own.
   */
  run<Result>(
    ids: readonly string[],
    attempt: (seen: SeenPages, attempts: number) => Promise<Result>,
  ): Promise<Result> {
    const { database, freshness } = this;
    return this.mutex.run(ids, async () => {
      const deadline = performance.now() + database.deadlines.lockMs;
      for (let attempts = 1; attempts <= LEAST_ATTEMPTS || performance.now() < deadline; attempts++) {
        const pages = await readPages(database.reader, ids);
        // So that no page is newer than the rules by which it is checked.
        if (pages.size > 0) await freshness.current();
        try {
          return await attempt(new Map(ids.map((id) => [id, pages.get(id)])), attempts);
        } catch (error) {
          if (!(error instanceof StaleRead)) throw error;
        }
      }
      throw new Fault('unavailable', 'others keep saving these pages, so nothing was stored; try again');
    });
  }
}

/** The ids of those that have been written to since they were read. */
export function staleAmong(seen: SeenPages, now: Stamps): string[] {
  return [...seen].filter(([id, page]) => !isSameState(now.get(id), page)).map(([id]) => id);
}

export function isStale(seen: SeenPages, now: Stamps): boolean {
  return staleAmong(seen, now).length > 0;
}

/** The first step of a write's transaction. */
export async function requireUnchanged(knex: Knex, seen: SeenPages): Promise<void> {
  if (isStale(seen, await readStamps(knex, [...seen.keys()]))) throw new StaleRead();
}
