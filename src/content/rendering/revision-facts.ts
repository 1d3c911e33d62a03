import { LRUCache } from 'lru-cache';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { idsNamedBy } from '../pages/move-summaries.js';
import { readHistory } from '../pages/revision-table.js';

const KEPT = 10_000;

export interface Facts {
  /** In milliseconds. */
  readonly time: number;
  readonly author: string;
  /** Where the page went, if this revision is what a move left behind. */
  readonly movedTo: string | undefined;
}

/** What a view tells of a revision. It checks no permission. */
export class RevisionFacts {
  private readonly known = new LRUCache<string, Facts>({ max: KEPT });

  constructor(
    private readonly database: Database,
    freshness: Freshness,
  ) {
    freshness.onPurge(() => this.known.clear());
  }

  async of(key: number, revision: number): Promise<Facts | undefined> {
    const name = `${key} ${revision}`;
    if (!this.known.has(name)) {
      const [found] = await readHistory(this.database.reader, key, { before: revision + 1, limit: 1 });
      if (found?.revision !== revision) return undefined;
      const [movedTo] = found.type === 'D' ? idsNamedBy(found) : [];
      this.known.set(name, { time: found.time, author: found.author, movedTo });
    }
    return this.known.get(name);
  }
}
