// A posting's count is how often the page's source has the word, which is what queries match. Its mark is for
// ranking: how often readers see the word, and in which places. A word of the id may have a mark and the count 0.

export const IN_NAME = 1;
export const IN_NAMESPACE = 2;
export const IN_HEADING = 4;
const TITLE_SHIFT = 3;
const LONGEST_TITLE = 15;
const PLACE_BITS = 7;
export const ALL_PLACES = (1 << PLACE_BITS) - 1;
const MOST_TIMES = 2 ** 24 - 1;

/** The place of a word in a title of so many words. */
export function inTitleOf(length: number): number {
  return Math.min(length, LONGEST_TITLE) << TITLE_SHIFT;
}

/** 0 if the word is not in the title. */
export function titleLengthIn(places: number): number {
  return places >> TITLE_SHIFT;
}

/** 0 for a word that readers do not see. */
export function markOf(times: number, places: number): number {
  return (Math.min(times, MOST_TIMES) << PLACE_BITS) | places;
}

/** Most words are seen as often as they are written, and only in the running text. */
export function usualMark(count: number): number {
  return count << PLACE_BITS;
}

export function timesSeen(mark: number): number {
  return mark >> PLACE_BITS;
}

export function placesIn(mark: number): number {
  return mark & ALL_PLACES;
}

/** The mark of two words of one page, taken as one word. */
export function joinMarks(a: number, b: number): number {
  return markOf(timesSeen(a) + timesSeen(b), placesIn(a | b));
}

export function isInTitleOrName(mark: number): boolean {
  return (placesIn(mark) & ~(IN_NAMESPACE | IN_HEADING)) !== 0;
}
