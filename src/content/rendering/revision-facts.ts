import { LRUCache } from 'lru-cache';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { readHistory } from '../pages/revision-table.js';

const KEPT = 10_000;

export interface Facts {
  /** In milliseconds. */
  readonly time: number;
  readonly author: string;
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
      this.known.set(name, { time: found.time, author: found.author });
    }
    return this.known.get(name);
  }
}
