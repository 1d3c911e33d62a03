import { chunksOf } from '../../../foundation/base/lists.js';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import type { Database } from '../../../foundation/db/database.js';
import type { PageSummary } from '../../pages/page.js';
import { readShown } from '../entry-table.js';
import { PageText } from '../page-text.js';
import type { WeighedNeedle } from './needles.js';
import type { Passage, Reading, ReadingCache } from './reading-cache.js';
import { TextReader } from './text-reader.js';

const PAGES_PER_READ = 32;

interface PassageParts {
  readonly database: Database;
  readonly readings: ReadingCache;
}

/** Reads the hits of one query as their readers see them. */
export class Passages {
  private readonly reader: TextReader;
  private readonly readings = new Map<number, Reading>();

  constructor(
    private readonly parts: PassageParts,
    private readonly needles: readonly WeighedNeedle[],
  ) {
    this.reader = new TextReader(needles);
  }

  async nearness(pages: readonly PageSummary[]): Promise<number[]> {
    if (this.needles.some(({ part }) => part > 0)) await this.readStored(pages);
    return pages.map(({ key }) => this.readings.get(key)?.nearness ?? 0);
  }

  async best(pages: readonly PageSummary[]): Promise<Passage[]> {
    await this.readStored(pages);
    return pages.map(({ key }) => this.readings.get(key) ?? { snippet: '', anchor: '' });
  }

  private async readStored(pages: readonly PageSummary[]): Promise<void> {
    const unread = pages.flatMap(({ key }) => (this.readings.has(key) ? [] : key));
    if (unread.length === 0) return;
    const found = await this.parts.readings.get(JSON.stringify(this.needles), unread, async (missing) => {
      const readings = new Map<number, Reading>();
      for (const keys of chunksOf(missing, PAGES_PER_READ))
        await runPaced(this.readEach(await readShown(this.parts.database.reader, keys), readings));
      return readings;
    });
    for (const [key, reading] of found) this.readings.set(key, reading);
  }

  private *readEach(texts: ReadonlyMap<number, Buffer | null>, readings: Map<number, Reading>): Steps<void> {
    for (const [key, packed] of texts) {
      if (packed) readings.set(key, this.reader.read(new PageText(packed)));
      yield;
    }
  }
}
