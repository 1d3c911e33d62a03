import type { ReadablePages } from '../../pages/readable-pages.js';
import { newLevels, WRITTEN, type Levels } from './levels.js';

/** What the forms of one word after another find. Its work follows the pages found, and not the size of the wiki. */
export class Tally {
  /** By page key: the sum over the words that are finished. */
  readonly scores: Float64Array;
  /** Of the present word. */
  held: Levels;
  /** The number of pages that show one of its forms. */
  having = 0;
  /** Two for each page key: the best value of the word itself, and of its other forms. */
  private readonly values: Float32Array;
  private readonly found: Int32Array;
  private foundCount = 0;

  constructor(private readonly readable: ReadablePages) {
    this.held = newLevels(readable);
    this.scores = new Float64Array(this.held.length);
    this.values = new Float32Array(2 * this.held.length);
    this.found = new Int32Array(readable.keys.length);
  }

  /** The page must be readable. `side` is 0 for the word itself, and 1 for another form. */
  note(key: number, side: number, value: number, level: number): void {
    const { held, values } = this;
    const before = held[key] ?? 0;
    if (before === 0) this.found[this.foundCount++] = key;
    if (before <= WRITTEN && level > WRITTEN) this.having++;
    held[key] = before | level;
    if (value > (values[2 * key + side] ?? 0)) values[2 * key + side] = value;
  }

  /** Adds the better side of each page to its score, and gives the word's levels. */
  finishWord(ownWeight: number, otherWeight: number): Levels {
    const { held, scores, values, found, foundCount } = this;
    for (let at = 0; at < foundCount; at++) {
      const key = found[at] ?? 0;
      const own = ownWeight * (values[2 * key] ?? 0);
      const other = otherWeight * (values[2 * key + 1] ?? 0);
      scores[key] = (scores[key] ?? 0) + (own > other ? own : other);
      values[2 * key] = values[2 * key + 1] = 0;
    }
    this.held = newLevels(this.readable);
    this.having = this.foundCount = 0;
    return held;
  }
}
