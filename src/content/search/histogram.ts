import type { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import { compareText, partitionPoint } from '../../foundation/base/lists.js';
import { foldCase, isLongerThan } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import { readState, type WikiState } from '../../foundation/db/state.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { View, Visibility } from '../pages/visibility.js';
import { isKeyName } from './index-entry.js';
import type { IndexReader } from './index-reader.js';
import { matchingValues } from './key-table.js';
import { without } from './page-sets.js';
import { NO_POSTINGS } from './postings.js';
import { isWordTerm, lengthTerm } from './terms.js';
import type { Vocabulary } from './vocabulary.js';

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
  /** The readable pages, the state of the index and the least length of a word. */
  readonly moment: string;
  /** In order. Those that occur `floor` times or fewer are missing. */
  readonly words: readonly WordCount[];
  readonly floor: number;
  /** How many of the wiki's commonest words were counted for this. */
  readonly depth: number;
}

const DEEPENING = 1.35;
// Past this, to count every word of every page costs less than to read the postings of each.
const GREATEST_DEPTH = 16_384;
const LEAST_SHARE_OF_PAGES = 0.1;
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
    private readonly vocabulary: Vocabulary,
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
    const view = await this.visibility.listed(actor);
    const moment = `${view.readable.serial} ${view.state.indexEpoch} ${filter.minLength}`;
    let counted = this.latest.get(key);
    if (counted?.moment !== moment) counted = undefined;
    for (;;) {
      const found = counted ? pick(counted.words, filter, after, limit + 1) : [];
      if (counted && (found.length > limit || counted.floor < Math.max(filter.min, 1)))
        return cursors.page(found, limit, (entry) => entry);
      const depth = Math.ceil(DEEPENING * Math.max(counted?.depth ?? 0, limit));
      counted = {
        moment,
        depth,
        ...(await this.count(view, { ...filter, key }, depth)),
      };
      this.latest.set(key, counted);
    }
  }

  private async count(
    view: View,
    { key, min, max, minLength }: HistogramFilter,
    depth: number,
  ): Promise<Pick<Counted, 'words' | 'floor'>> {
    const { readable } = view;
    const isMuchOfWiki = readable.count >= LEAST_SHARE_OF_PAGES * readable.outOf.inOrder.length;
    let counts: Map<string, number>;
    let floor = 0;
    if (key) counts = await this.countValues(readable, key);
    else if (max >= min || depth > GREATEST_DEPTH || !isMuchOfWiki) counts = await this.countWords(view);
    else [counts, floor] = await this.countCommonest(view, depth, minLength);
    const words = Array.from(counts, ([word, count]) => ({ word, count }));
    return { words: words.filter(({ count }) => count > floor).sort(byFallingCount), floor };
  }

  /** No other word occurs in the readable pages more often than the last of these does in all. That is the floor. */
  private async countCommonest(
    { readable, state }: View,
    depth: number,
    minLength: number,
  ): Promise<[Map<string, number>, number]> {
    const isAll = readable.isAll && !state.hasBacklog;
    const commonest = await this.vocabulary.commonest(depth, minLength);
    const counts =
      isAll && (await this.isStillAt(state))
        ? new Map(commonest.map(({ term, occurrences }) => [term, occurrences]))
        : await this.index.occurrencesIn(
            readable,
            commonest.map(({ term }) => term),
          );
    return [counts, commonest[depth - 1]?.occurrences ?? 0];
  }

  /** A save in between could have left a hidden page's words in the totals. */
  private async isStillAt({ indexEpoch }: WikiState): Promise<boolean> {
    return (await readState(this.database.reader)).indexEpoch === indexEpoch;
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
    const keys = readable.keys();
    const hidden = without(indexed.pages, keys);
    if (hidden.length < keys.length) {
      const counts = await this.addPages(await this.index.totalOccurrences(), hidden, -1);
      if (await this.isStillAt(state)) return counts;
    }
    return this.addPages(new Map(), keys, 1);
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

function pick(
  words: readonly WordCount[],
  filter: HistogramFilter,
  after: WordCount | undefined,
  most: number,
): WordCount[] {
  const found: WordCount[] = [];
  const start = after ? partitionPoint(words, (each) => byFallingCount(each, after) > 0) : 0;
  for (const entry of words.slice(start)) if (passes(entry, filter) && found.push(entry) >= most) break;
  return found;
}

function passes({ word, count }: WordCount, { min, max, minLength }: HistogramFilter): boolean {
  return count >= min && (max < min || count <= max) && isLongerThan(word, minLength - 1);
}
