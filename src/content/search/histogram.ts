import type { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import { type CacheBudget } from '../../foundation/base/cache-budget.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import { compareText, firstPassing } from '../../foundation/base/lists.js';
import { foldCase, isLongerThan } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import { readState } from '../../foundation/db/state.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { View, Visibility } from '../pages/visibility.js';
import { isKeyName } from './index-entry.js';
import type { IndexReader } from './index-reader.js';
import { matchingValues } from './key-table.js';
import { without } from './page-sets.js';
import { NO_POSTINGS } from './postings.js';
import { isWordTerm, lengthTerm } from './terms.js';

export interface WordCount {
  readonly word: string;
  readonly count: number;
}

export interface HistogramFilter {
  readonly min: number;
  /** No maximum if below `min`. */
  readonly max: number;
  readonly minLength: number;
  /** Counts pages for each value of this metadata key, rather than occurrences of each word. */
  readonly key: string;
}

interface Counted {
  readonly readable: ReadablePages;
  readonly indexEpoch: number;
  readonly words: readonly WordCount[];
}

const BYTES_PER_WORD = 80;
const byFallingCount = (a: WordCount, b: WordCount): number =>
  b.count - a.count || compareText(a.word, b.word);

/** Counts words or metadata values in the pages that an actor may read. */
export class Histogram {
  /** The last count for each key, so that paging through it does not count again. */
  private readonly latest: LRUCache<string, Counted>;

  constructor(
    private readonly database: Database,
    private readonly index: IndexReader,
    private readonly visibility: Visibility,
    caches: CacheBudget,
  ) {
    const bytesOf = ({ words }: Counted): number => (words.length + 10) * BYTES_PER_WORD;
    this.latest = caches.cache('histograms', bytesOf, {
      ttl: 60_000,
      ttlAutopurge: true,
    });
  }

  async page(
    actor: Actor,
    filter: HistogramFilter,
    { limit, cursor }: Paging,
  ): Promise<{ items: WordCount[]; next?: string }> {
    const key = foldCase(filter.key);
    const cursors = new Cursors(`histogram ${key}`, z.object({ word: z.string(), count: z.int() }));
    const after = cursors.decode(cursor);
    const words = await this.sorted(await this.visibility.listed(actor), key);
    const found: WordCount[] = [];
    for (const entry of after
      ? words.slice(firstPassing(words, (each) => byFallingCount(each, after) > 0))
      : words) {
      if (passes(entry, filter) && found.push(entry) > limit) break;
    }
    return cursors.page(found, limit, (entry) => entry);
  }

  private async sorted(view: View, key: string): Promise<readonly WordCount[]> {
    const { readable, state } = view;
    const known = this.latest.get(key);
    if (known?.readable === readable && known.indexEpoch === state.indexEpoch) return known.words;
    const counts = await (key ? this.countValues(readable, key) : this.countWords(view));
    const words = Array.from(counts, ([word, count]) => ({ word, count }))
      .filter(({ count }) => count > 0)
      .sort(byFallingCount);
    this.latest.set(key, { readable, indexEpoch: state.indexEpoch, words });
    return words;
  }

  private async countValues(readable: ReadablePages, key: string): Promise<Map<string, number>> {
    const counts = new Map<string, number>();
    for (const { value, page_key } of isKeyName(key) ? await matchingValues(this.database.reader, key) : []) {
      if (readable.has(page_key)) counts.set(value, (counts.get(value) ?? 0) + 1);
    }
    return counts;
  }

  /** Adds up the readable pages, or takes the hidden ones off the totals, whichever are fewer. */
  private async countWords({ readable, state }: View): Promise<Map<string, number>> {
    const indexed = (await this.index.postings([lengthTerm()])).get(lengthTerm()) ?? NO_POSTINGS;
    const hidden = without(indexed.pages, readable.keys);
    if (hidden.length < readable.keys.length) {
      const counts = await this.addPages(await this.index.totalOccurrences(), hidden, -1);
      // A save in between could have left a hidden page's words in the totals.
      if ((await readState(this.database.reader)).indexEpoch === state.indexEpoch) return counts;
    }
    return this.addPages(new Map(), readable.keys, 1);
  }

  private async addPages(
    counts: Map<string, number>,
    keys: Int32Array,
    sign: number,
  ): Promise<Map<string, number>> {
    await this.index.forEachTerm([...keys], (term, count) => {
      if (isWordTerm(term)) counts.set(term, (counts.get(term) ?? 0) + sign * count);
    });
    return counts;
  }
}

function passes({ word, count }: WordCount, { min, max, minLength }: HistogramFilter): boolean {
  return count >= min && (max < min || count <= max) && isLongerThan(word, minLength - 1);
}
