import { chunksOf } from '../../../foundation/base/lists.js';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import type { PageSummary } from '../../pages/page.js';
import type { IndexReader } from '../index-reader.js';
import type { WeighedNeedle } from './needles.js';
import type { PageText } from './page-text.js';
import type { Passage, Reading } from './reading.js';
import { TextReader } from './text-reader.js';

const PAGES_PER_READ = 32;
/** For one query. */
const MOST_CACHED = 60;

/** Reads the hits of one query as their readers see them. */
export class Passages {
  private readonly reader: TextReader;
  private readonly readings = new Map<number, Reading>();

  constructor(
    private readonly index: IndexReader,
    private readonly needles: readonly WeighedNeedle[],
  ) {
    this.reader = new TextReader(needles);
  }

  async nearness(pages: readonly PageSummary[]): Promise<number[]> {
    if (this.needles.some(({ part }) => part > 0)) await this.read(pages);
    return pages.map(({ key }) => this.readings.get(key)?.nearness ?? 0);
  }

  async best(pages: readonly PageSummary[]): Promise<Passage[]> {
    await this.read(pages);
    return pages.map(({ key }) => this.readings.get(key) ?? { snippet: '', anchor: '' });
  }

  private async read(pages: readonly PageSummary[]): Promise<void> {
    const { index, readings } = this;
    const keys = pages.filter(({ key }) => !readings.has(key)).map(({ key }) => key);
    if (keys.length === 0) return;
    const [entries, cacheKey] = [await index.current(), JSON.stringify(this.needles)];
    const cached = index.readings.get(cacheKey);
    const unread = new Map<number, number>();
    for (const key of keys) {
      const reading = cached?.get(entries.serialOf(key));
      if (reading) readings.set(key, reading);
      else unread.set(key, entries.serialOf(key));
    }
    if (unread.size === 0) return;

    for (const some of chunksOf([...unread.keys()], PAGES_PER_READ))
      await runPaced(this.readEach(await index.shownTexts(some)));
    const now = new Map(cached && cached.size < MOST_CACHED ? cached : []);
    for (const [key, serial] of unread) if (readings.has(key)) now.set(serial, readings.get(key) as Reading);
    index.readings.set(cacheKey, now);
  }

  private *readEach(texts: ReadonlyMap<number, PageText>): Steps<void> {
    for (const [key, text] of texts) {
      this.readings.set(key, this.reader.read(text));
      yield;
    }
  }
}
