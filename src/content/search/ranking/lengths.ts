import type { ReadablePages } from '../../pages/readable-pages.js';
import type { Postings } from '../segments/posting-list.js';

const KEYS_PER_BLOCK = 1024;
const blockOf = (key: number): number => Math.floor(key / KEYS_PER_BLOCK);

/** What is known of the lengths of one set of pages, block by block. */
interface Sums {
  readonly words: number[];
  readonly pages: number[];
  /** The versions of the lengths and of the list of pages for which that holds. */
  lengthsVersion: number;
  listVersion: number;
}

/** How many words each page has in one field. */
export class Lengths {
  /** 0 for a page that lacks the field. */
  byKey = new Int32Array(0);
  private version = 0;
  /** By block: the version of its last change. */
  private readonly changedAt: number[] = [];
  private readonly sums = new WeakMap<ReadablePages, Sums>();

  /** From the postings of a field's `lengthTerm`. */
  static of({ pages, counts }: Postings): Lengths {
    const lengths = new Lengths();
    for (let at = pages.length - 1; at >= 0; at--) lengths.set(pages[at] ?? 0, counts[at] ?? 0);
    return lengths;
  }

  set(key: number, length: number): void {
    const { byKey } = this;
    if (length === (byKey[key] ?? 0)) return;
    if (key >= byKey.length) (this.byKey = new Int32Array(key + KEYS_PER_BLOCK)).set(byKey);
    this.byKey[key] = length;
    this.changedAt[blockOf(key)] = ++this.version;
  }

  /** Of those among these pages that have the field. It adds up only the blocks that have changed. */
  totalsIn(readable: ReadablePages): { readonly words: number; readonly pages: number } {
    const sums = this.sums.get(readable) ?? { words: [], pages: [], lengthsVersion: 0, listVersion: -1 };
    const moved = readable.outOf.changesSince(sums.listVersion)?.map(({ key }) => blockOf(key));
    const totals = { words: 0, pages: 0 };
    for (let block = 0; block * KEYS_PER_BLOCK < this.byKey.length; block++) {
      if (!moved || moved.includes(block) || (this.changedAt[block] ?? 0) > sums.lengthsVersion)
        this.addUp(readable, block, sums);
      totals.words += sums.words[block] ?? 0;
      totals.pages += sums.pages[block] ?? 0;
    }
    this.sums.set(
      readable,
      Object.assign(sums, { lengthsVersion: this.version, listVersion: readable.version }),
    );
    return totals;
  }

  private addUp({ bytes }: ReadablePages, block: number, sums: Sums): void {
    const { byKey } = this;
    const end = Math.min((block + 1) * KEYS_PER_BLOCK, byKey.length, bytes.length);
    let [words, pages] = [0, 0];
    for (let key = block * KEYS_PER_BLOCK; key < end; key++) {
      const length = byKey[key] ?? 0;
      if (length === 0 || bytes[key] === 0) continue;
      words += length;
      pages++;
    }
    sums.words[block] = words;
    sums.pages[block] = pages;
  }
}
