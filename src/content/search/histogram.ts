import type { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import { compareText, partitionPoint } from '../../foundation/base/lists.js';
import { forEachInSteps, runPaced, sortedInSteps, type Steps } from '../../foundation/base/steps.js';
import { foldCase, isLongerThan } from '../../foundation/base/text.js';
import type { Visibility } from '../pages/visibility.js';
import { isKeyName } from './analysis/index-entry.js';
import { termsFrom } from './analysis/terms.js';
import type { IndexReader } from './index-reader.js';
import type { MemoryIndex } from './segments/memory-index.js';
import { matchingValues } from './values.js';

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

const BYTES_PER_WORD = 80;
const byFallingCount = (a: WordCount, b: WordCount): number =>
  b.count - a.count || compareText(a.word, b.word);

/** Counts words or metadata values in the pages that an actor may read. */
export class Histogram {
  /** By the state of the index, the readable pages and the key, so that paging does not count again. */
  private readonly cache: LRUCache<string, readonly WordCount[]>;

  constructor(
    private readonly index: IndexReader,
    private readonly visibility: Visibility,
    caches: CacheBudget,
  ) {
    this.cache = caches.cache('histograms', (words) => (words.length + 10) * BYTES_PER_WORD);
  }

  async page(
    actor: Actor,
    filter: HistogramFilter,
    { limit, cursor }: Paging,
  ): Promise<{ items: WordCount[]; next?: string }> {
    const key = foldCase(filter.key);
    const cursors = new Cursors(`histogram ${key}`, z.object({ word: z.string(), count: z.int() }));
    const after = cursors.decode(cursor);
    const { readable, state } = await this.visibility.listed(actor);
    const cacheKey = `${state.indexEpoch} ${readable.serial} ${key}`;
    let words = this.cache.get(cacheKey);
    if (!words) {
      words = await runPaced(countAll(await this.index.current(), readable.bytes, key));
      this.cache.set(cacheKey, words);
    }

    const found: WordCount[] = [];
    const start = after ? partitionPoint(words, (each) => byFallingCount(each, after) > 0) : 0;
    for (const entry of words.slice(start)) if (passes(entry, filter) && found.push(entry) > limit) break;
    return cursors.page(found, limit, (entry) => entry);
  }
}

function* countAll(index: MemoryIndex, mask: Uint8Array, key: string): Steps<WordCount[]> {
  const counts = new Map<string, number>();
  if (isKeyName(key))
    yield* forEachInSteps(yield* matchingValues(index, mask, key), ([value, keys]) =>
      counts.set(value, keys.length),
    );
  if (!key) {
    yield* index.scan(termsFrom(''), mask, (segment, place, list) => {
      const word = segment.termAt(place);
      let count = counts.get(word) ?? 0;
      for (let at = 0; at < list.length; at++) count += list.counts[at] ?? 0;
      if (count > 0) counts.set(word, count);
    });
  }
  const words: WordCount[] = [];
  yield* forEachInSteps(counts, ([word, count]) => words.push({ word, count }));
  return yield* sortedInSteps(words, byFallingCount);
}

function passes({ word, count }: WordCount, { min, max, minLength }: HistogramFilter): boolean {
  return count >= min && (max < min || count <= max) && isLongerThan(word, minLength - 1);
}
