import { isWordTerm } from './terms.js';

// A word's own term counts it in the page's source, which is what queries match. Most words are seen just as often,
// and only in the running text. Each of the others has a second term, its mark, whose count says where it is seen.

/** Before a word, it puts one in the vocabulary that is seen but is not in the source, such as one of the id. */
export const UNWRITTEN = '!+';
/** It follows the word, so that the two rows are read and written together. */
export const MARK = '!';

/** Counts the words that readers see. */
export const SEEN_LENGTH = MARK;

export const IN_NAME = 1;
export const IN_NAMESPACE = 2;
export const IN_HEADING = 4;
const TITLE_SHIFT = 3;
const LONGEST_TITLE = 15;
const PLACE_BITS = 7;
export const ALL_PLACES = (1 << PLACE_BITS) - 1;

/** The place of a word in a title of so many words. */
export function inTitleOf(length: number): number {
  return Math.min(length, LONGEST_TITLE) << TITLE_SHIFT;
}

/** 0 if the word is not in the title. */
export function titleLengthIn(places: number): number {
  return places >> TITLE_SHIFT;
}

export function markTerm(word: string): string {
  return word + MARK;
}

/** Nothing looks a mark up by its spelling, so the vocabulary has none. */
export function isMark(term: string): boolean {
  return term.endsWith(MARK);
}

/** The word that a term puts in the vocabulary, if any. */
export function wordOf(term: string): string | undefined {
  if (isWordTerm(term)) return term;
  return term.startsWith(UNWRITTEN) ? term.slice(UNWRITTEN.length) : undefined;
}

export function timesSeen(mark: number): number {
  return (mark - 1) >> PLACE_BITS;
}

export function placesIn(mark: number): number {
  return (mark - 1) & ALL_PLACES;
}

/** Never 0, which would mean that there is no mark. */
export function markOf(times: number, places: number): number {
  return 1 + (times << PLACE_BITS) + places;
}
