import type { PageSet } from '../page-sets.js';
import { WRITTEN, type Levels } from './levels.js';

const MOST_SPARE = 2;
const SPARE_KEYS = 4096;
const spare: Tally[] = [];

/**
 * What the forms of one word after another find. Its arrays are by page key, and are used again for other searches,
 * so that its work follows the pages found and not the size of the wiki.
 */
export class Tally {
  /** The number of pages that show one of the present word's forms. */
  having = 0;
  /** The sum over the words that are finished. */
  private readonly scores: Float64Array;
  private readonly held: Levels;
  /** Two for each key: the best value of the word itself, and of its other forms. */
  private readonly values: Float32Array;
  /** The keys that the present word has found, and those that have a score. */
  private readonly found: Int32Array;
  private readonly scored: Int32Array;
  private foundCount = 0;
  private scoredCount = 0;

  private constructor(private readonly keyLimit: number) {
    this.held = new Uint8Array(keyLimit);
    this.scores = new Float64Array(keyLimit);
    this.values = new Float32Array(2 * keyLimit);
    this.found = new Int32Array(keyLimit);
    this.scored = new Int32Array(keyLimit);
  }

  static for(keyLimit: number): Tally {
    const tally = spare.pop();
    return tally && tally.keyLimit >= keyLimit ? tally : new Tally(keyLimit + SPARE_KEYS);
  }

  /** `side` is 0 for the word itself, and 1 for another form. */
  note(key: number, side: number, value: number, level: number): void {
    const { held, values } = this;
    const before = held[key] ?? 0;
    if (before === 0) this.found[this.foundCount++] = key;
    if (before <= WRITTEN && level > WRITTEN) this.having++;
    held[key] = before | level;
    if (value > (values[2 * key + side] ?? 0)) values[2 * key + side] = value;
  }

  /** Adds the better side of each page to its score, and writes how each holds the word to `levels`. */
  finishWord(ownWeight: number, otherWeight: number, levels: Levels | undefined): void {
    const { held, scores, values, found, foundCount, scored } = this;
    for (let at = 0; at < foundCount; at++) {
      const key = found[at] ?? 0;
      const own = ownWeight * (values[2 * key] ?? 0);
      const other = otherWeight * (values[2 * key + 1] ?? 0);
      const before = scores[key] ?? 0;
      scores[key] = before + (own > other ? own : other);
      if (before === 0 && scores[key] !== 0) scored[this.scoredCount++] = key;
      if (levels) levels[key] = held[key] ?? 0;
      values[2 * key] = values[2 * key + 1] = held[key] = 0;
    }
    this.having = this.foundCount = 0;
  }

  /** Gives the scores of some pages, and ends its use. */
  end(keys: PageSet): Float64Array {
    const { scores, scored } = this;
    const own = new Float64Array(keys.length);
    for (let at = 0; at < keys.length; at++) own[at] = scores[keys[at] ?? 0] ?? 0;
    for (let at = 0; at < this.scoredCount; at++) scores[scored[at] ?? 0] = 0;
    this.scoredCount = 0;
    if (spare.length < MOST_SPARE) spare.push(this);
    return own;
  }
}
