import type { LRUCache } from 'lru-cache';
import type { CacheBudget } from '../../../foundation/base/cache-budget.js';
import { RecentChanges } from '../../../foundation/freshness/recent-changes.js';
import type { IndexFollower } from '../index-follower.js';
import { isEntryTerm } from '../index-log.js';

export interface Passage {
  /** HTML. */
  readonly snippet: string;
  /** That of the passage's section. Empty before the first heading. */
  readonly anchor: string;
}

/** What a query's needles find in the text of one page. */
export interface Reading extends Passage {
  /** How near the query's words stand to each other, weighed by their rarity. */
  readonly nearness: number;
}

/** By page key, each with the moment before its text was read. */
type Readings = Map<number, { readonly moment: number; readonly reading: Reading }>;

const BYTES_PER_READING = 200;
const MOST_READINGS = 200;

/** Keeps the costly part of an answer for as long as each of its pages stays the same, whoever asks. */
export class ReadingCache {
  private readonly byNeedles: LRUCache<string, Readings>;
  private readonly changes = new RecentChanges<number>();

  constructor(
    private readonly follower: IndexFollower,
    caches: CacheBudget,
  ) {
    this.byNeedles = caches.cache('passages', (readings, needles) => {
      let bytes = 2 * needles.length;
      for (const { reading } of readings.values()) bytes += BYTES_PER_READING + 2 * reading.snippet.length;
      return bytes;
    });
    follower.listen({
      changed: ({ term, key }) => isEntryTerm(term) && this.changes.note([key]),
      clear: () => {
        this.changes.note('all');
        this.byNeedles.clear();
      },
    });
  }

  /** `read` is given the keys for which nothing is kept, and may leave some out. So may the result. */
  async get(
    needles: string,
    keys: readonly number[],
    read: (missing: number[]) => Promise<Map<number, Reading>>,
  ): Promise<Map<number, Reading>> {
    await this.follower.catchUp();
    const { moment } = this.changes;
    const known = this.byNeedles.get(needles);
    const found = new Map<number, Reading>();
    for (const key of keys) {
      const kept = known?.get(key);
      if (kept && !this.changes.mayHaveChanged(key, kept.moment)) found.set(key, kept.reading);
    }
    const missing = keys.filter((key) => !found.has(key));
    if (missing.length === 0) return found;

    const now: Readings = new Map(known && known.size < MOST_READINGS ? known : []);
    for (const [key, reading] of await read(missing)) {
      found.set(key, reading);
      now.set(key, { moment, reading });
    }
    this.byNeedles.set(needles, now);
    return found;
  }
}
