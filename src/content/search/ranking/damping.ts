import type { ReadablePages } from '../../pages/readable-pages.js';
import type { Lengths } from '../lengths.js';

// BM25's customary constants: how soon repeats stop counting, and how much length does.
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.75;

export function saturated(count: number, damping: number): number {
  return count > 0 ? (count * (SATURATION + 1)) / (count + damping) : 0;
}

/** For a length as a multiple of the average. */
export function dampingFor(relativeLength: number): number {
  return SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * relativeLength);
}

/** What `saturated` needs to know of each page's length. The average is of readable pages, so it reveals no other. */
export class Dampings {
  private readonly lengths: Int32Array;
  private readonly levels: Uint8Array;
  private readonly perWord: number;

  constructor(lengths: Lengths, readable: ReadablePages) {
    const { words, pages } = lengths.totalsIn(readable);
    this.lengths = lengths.byKey;
    this.levels = readable.bytes;
    this.perWord = words > 0 ? pages / words : 0;
  }

  /** 0 for a page that has no length or is not readable. */
  of(key: number): number {
    if (key >= this.levels.length || this.levels[key] === 0) return 0;
    const length = key < this.lengths.length ? (this.lengths[key] ?? 0) : 0;
    return length > 0 ? dampingFor(this.perWord * length) : 0;
  }
}
