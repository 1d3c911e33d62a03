import { forEachShared, type PageSet } from '../query/page-sets.js';
import type { Matcher } from '../query/matcher.js';
import { termOf, type WordPattern } from '../query/query.js';

/** DokuWiki's score for each hit: how often the wanted words occur. */
export function byOccurrences(matcher: Matcher, words: readonly WordPattern[], hits: PageSet): Float64Array {
  const scores = new Float64Array(hits.length);
  for (const word of words) {
    const { pages, counts } = matcher.postingsOf(termOf(word));
    forEachShared(hits, pages, (hit, at) => (scores[hit] = (scores[hit] ?? 0) + (counts[at] ?? 0)));
  }
  return scores;
}
