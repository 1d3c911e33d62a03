import type { Knex } from 'knex';
import { KeyedQueue } from '../../foundation/base/keyed-queue.js';
import type { Database } from '../../foundation/db/database.js';
import { isSameState, readPages, readStamps, type Stamps } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';

/** The pages that a write starts from, as they were read. Undefined stands for an id that was never used. */
export type SeenPages = ReadonlyMap<string, Page | undefined>;

/** Another process saved a page after it was read, so the write must start again. */
export class StaleRead extends Error {}

/** Lets this process write to a page one call at a time. Racing instead, all but one would have to start again. */
export class PageTurns {
  private readonly queue = new KeyedQueue();

  constructor(private readonly database: Database) {}

  /** Waits for the pages' turn, reads them, and runs `attempt`. After a `StaleRead` it reads and runs again. */
  run<Result>(ids: readonly string[], attempt: (seen: SeenPages) => Promise<Result>): Promise<Result> {
    return this.queue.run(ids, async () => {
      for (;;) {
        const pages = await readPages(this.database.reader, ids);
        try {
          return await attempt(new Map(ids.map((id) => [id, pages.get(id)])));
        } catch (error) {
          if (!(error instanceof StaleRead)) throw error;
        }
      }
    });
  }
}

export function isStale(seen: SeenPages, now: Stamps): boolean {
  return [...seen].some(([id, page]) => !isSameState(now.get(id), page));
}

/** The first step of a write's transaction. */
export async function requireUnchanged(knex: Knex, seen: SeenPages): Promise<void> {
  if (isStale(seen, await readStamps(knex, [...seen.keys()]))) throw new StaleRead();
}
