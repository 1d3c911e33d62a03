import type { ReadablePages } from '../pages/readable-pages.js';
import type { PostingChange } from './index-follower.js';
import { SEGMENT_SIZE, segmentOf, type Postings } from './postings.js';

/** What is known of the lengths of one set of pages, segment by segment. */
interface Sums {
  readonly words: number[];
  readonly pages: number[];
  /** The versions of the lengths and of the list of pages for which that holds. */
  lengthsVersion: number;
  listVersion: number;
}

/** How many words each page has in one field. Nearly every save changes that, so it is changed in place. */
export class Lengths {
  /** 0 for a page that lacks the field. */
  byKey: Int32Array;
  private version = 0;
  /** By segment: the version of its last change. */
  private readonly changedAt: number[] = [];
  private readonly sums = new WeakMap<ReadablePages, Sums>();

  constructor({ pages, counts }: Postings) {
    this.byKey = new Int32Array((pages.at(-1) ?? 0) + 1);
    pages.forEach((key, at) => (this.byKey[key] = counts[at] ?? 0));
  }

  update(changes: readonly PostingChange[]): this {
    this.version++;
    for (const { key, count } of changes) {
      const { byKey } = this;
      if (key >= byKey.length) (this.byKey = new Int32Array(key + SEGMENT_SIZE)).set(byKey);
      this.byKey[key] = count;
      this.changedAt[segmentOf(key)] = this.version;
    }
    return this;
  }

  /** Of those among these pages that have the field. It adds up only the segments that have changed. */
  totalsIn(readable: ReadablePages): { readonly words: number; readonly pages: number } {
    const sums = this.sums.get(readable) ?? { words: [], pages: [], lengthsVersion: 0, listVersion: -1 };
    const moved = readable.outOf.changesSince(sums.listVersion)?.map(({ key }) => segmentOf(key));
    const totals = { words: 0, pages: 0 };
    for (let segment = 0; segment * SEGMENT_SIZE < this.byKey.length; segment++) {
      if (!moved || moved.includes(segment) || (this.changedAt[segment] ?? 0) > sums.lengthsVersion)
        this.addUp(readable, segment, sums);
      totals.words += sums.words[segment] ?? 0;
      totals.pages += sums.pages[segment] ?? 0;
    }
    this.sums.set(
      readable,
      Object.assign(sums, { lengthsVersion: this.version, listVersion: readable.version }),
    );
    return totals;
  }

  private addUp({ bytes }: ReadablePages, segment: number, sums: Sums): void {
    const { byKey } = this;
    const end = Math.min((segment + 1) * SEGMENT_SIZE, byKey.length, bytes.length);
    let [words, pages] = [0, 0];
    for (let key = segment * SEGMENT_SIZE; key < end; key++) {
      const length = byKey[key] ?? 0;
      if (length === 0 || bytes[key] === 0) continue;
      words += length;
      pages++;
    }
    sums.words[segment] = words;
    sums.pages[segment] = pages;
  }
}
