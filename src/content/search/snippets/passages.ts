import { chunksOf } from '../../../foundation/base/lists.js';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import type { PageSummary } from '../../pages/page.js';
import type { IndexReader } from '../index-reader.js';
import type { WeighedNeedle } from './needles.js';
import type { PageText } from './page-text.js';
import { TextReader, type Passage, type Reading } from './text-reader.js';

const PAGES_PER_READ = 32;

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
    const unread = pages.flatMap(({ key }) => (this.readings.has(key) ? [] : key));
    for (const keys of chunksOf(unread, PAGES_PER_READ))
      await runPaced(this.readEach(await this.index.shownTexts(keys)));
  }

  private *readEach(texts: ReadonlyMap<number, PageText>): Steps<void> {
    for (const [key, text] of texts) {
      this.readings.set(key, this.reader.read(text));
      yield;
    }
  }
}
