import { z } from 'zod';
import type { Actor } from '../base/actor.js';
import { Cursors, type Paging } from '../base/cursor.js';
import { compareText, firstPassing } from '../base/lists.js';
import { isLongerThan } from '../base/text.js';
import type { View, Visibility } from '../pages/visibility.js';
import type { IndexReader } from './index-reader.js';

export interface WordCount {
  readonly word: string;
  readonly count: number;
}

export interface HistogramFilter {
  readonly min: number;
  /** No maximum if below `min`. */
  readonly max: number;
  readonly minLength: number;
}

const byFallingCount = (a: WordCount, b: WordCount): number =>
  b.count - a.count || compareText(a.word, b.word);

export class Histogram {
  constructor(
    private readonly index: IndexReader,
    private readonly visibility: Visibility,
  ) {}

  async page(
    actor: Actor,
    filter: HistogramFilter,
    { limit, cursor }: Paging,
  ): Promise<{ items: WordCount[]; next?: string }> {
    const cursors = new Cursors('histogram', z.object({ word: z.string(), count: z.int() }));
    const after = cursors.decode(cursor);
    const counts = await this.countWords(await this.visibility.of(actor));
    const words = Array.from(counts, ([word, count]) => ({ word, count }))
      .filter((entry) => passes(entry, filter))
      .sort(byFallingCount);
    const start = after ? firstPassing(words, (entry) => byFallingCount(entry, after) > 0) : 0;
    return cursors.page(words.slice(start, start + limit + 1), limit, (entry) => entry);
  }

  private async countWords({ readable }: View): Promise<Map<string, number>> {
    if (readable.keys.length === readable.outOf.length) return this.index.totalOccurrences();
    const counts = new Map<string, number>();
    await this.index.forEachWord([...readable.keys], (word, count) => {
      counts.set(word, (counts.get(word) ?? 0) + count);
    });
    return counts;
  }
}

function passes({ word, count }: WordCount, { min, max, minLength }: HistogramFilter): boolean {
  return count >= min && (max < min || count <= max) && isLongerThan(word, minLength - 1);
}
