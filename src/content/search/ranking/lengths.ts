import type { ReadablePages } from '../../pages/readable-pages.js';
import type { Postings } from '../postings.js';

// BM25's customary constants: how soon repeats stop counting, and how much length does.
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.75;

/** By page key: what `saturated` needs to know of a page's length. 0 for one that has none or is not readable. */
export type Dampings = Float32Array;

export function saturated(count: number, damping: number): number {
  return count > 0 ? (count * (SATURATION + 1)) / (count + damping) : 0;
}

/** For a length as a multiple of the average. */
export function dampingFor(relativeLength: number): number {
  return SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * relativeLength);
}

const known = new WeakMap<Postings, { readable: ReadablePages; dampings: Dampings }>();

/** The average is that of the readable pages alone, so that a score reveals no other. */
export function dampingsOf(lengths: Postings, readable: ReadablePages): Dampings {
  const earlier = known.get(lengths);
  if (earlier?.readable === readable) return earlier.dampings;
  const { pages, counts } = lengths;
  const dampings = new Float32Array((readable.keys.at(-1) ?? 0) + 1);
  let sum = 0;
  let count = 0;
  for (let at = 0; at < pages.length; at++) {
    if (!readable.has(pages[at] ?? 0)) continue;
    sum += counts[at] ?? 0;
    count++;
  }
  const perWord = count / sum;
  for (let at = 0; at < pages.length; at++) {
    const key = pages[at] ?? 0;
    if (readable.has(key)) dampings[key] = dampingFor(perWord * (counts[at] ?? 0));
  }
  known.set(lengths, { readable, dampings });
  return dampings;
}
