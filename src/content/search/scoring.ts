import type { ReadablePages } from '../pages/visibility.js';
import { termOf, type WordPattern } from './index-reader.js';
import { forEachShared, type PageSet } from './page-sets.js';
import type { Postings } from './postings.js';
import type { Matcher } from './query/matcher.js';
import { lengthTerm } from './terms.js';
import { wordsOf } from './tokenizer.js';

/** One way of ordering hits. */
export interface Scoring {
  /** What it needs from the index besides the query's own words. */
  readonly patterns: readonly WordPattern[];
  readonly terms: readonly string[];
  /** A score for each hit. */
  score(matcher: Matcher, hits: PageSet): Float64Array;
}

/** DokuWiki's score: how often the wanted words occur. */
export function byOccurrences(words: readonly WordPattern[]): Scoring {
  return {
    patterns: [],
    terms: [],
    score(matcher, hits) {
      const scores = new Float64Array(hits.length);
      for (const word of words) {
        const { pages, counts } = matcher.postingsOf(termOf(word));
        forEachShared(hits, pages, (hit, at) => (scores[hit] = (scores[hit] ?? 0) + (counts[at] ?? 0)));
      }
      return scores;
    },
  };
}

// BM25's customary constants: how soon repeats stop counting, and how much length does.
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.75;
const TITLE_WEIGHT = 3;
const WHOLE_TITLE_FACTOR = 2;

/** BM25 over the text and the title. Its statistics come from readable pages alone, so a score reveals no other. */
export function byRelevance(given: readonly WordPattern[], query: string): Scoring {
  const words = [...new Map(given.map((word) => [termOf(word), word])).values()];
  const inTitle = (word: WordPattern): WordPattern => ({ ...word, field: 'title' });
  const fields = new Set(['title', ...words.map(({ field }) => field)]);
  return {
    patterns: words.filter(({ field }) => !field).map(inTitle),
    terms: Array.from(fields, (field) => lengthTerm(field)),
    score(matcher, hits) {
      const scores = new Float64Array(hits.length);
      const lengths = new Map(Array.from(fields, (field) => [field, relativeLengths(matcher, field, hits)]));
      const add = (word: WordPattern, weight: number): void => {
        const { pages, counts } = matcher.postingsOf(termOf(word));
        const relative = lengths.get(word.field);
        forEachShared(hits, pages, (hit, at) => {
          const count = counts[at] ?? 0;
          const damping = SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * (relative?.[hit] ?? 1));
          scores[hit] = (scores[hit] ?? 0) + (weight * count * (SATURATION + 1)) / (count + damping);
        });
      };
      for (const word of words) {
        const weight = rarity(matcher.postingsOf(termOf(word)), matcher.view.readable);
        add(word, word.field === 'title' ? weight * TITLE_WEIGHT : weight);
        if (!word.field) add(inTitle(word), weight * TITLE_WEIGHT);
      }
      if (words[0]) favourWholeTitles(matcher, hits, scores, inTitle(words[0]), query);
      // Rounded, so that a score survives XML and a cursor unchanged.
      return scores.map((score) => Math.round(score * 1e6) / 1e6);
    },
  };
}

function rarity({ pages }: Postings, readable: ReadablePages): number {
  let having = 0;
  for (const key of pages) if (readable.has(key)) having++;
  return Math.log(1 + (readable.keys.length - having + 0.5) / (having + 0.5));
}

const averages = new WeakMap<Postings, { readable: ReadablePages; length: number }>();

/** Each hit's length in a field, as a multiple of the average. */
function relativeLengths(matcher: Matcher, field: string, hits: PageSet): Float64Array {
  const { readable } = matcher.view;
  const lengths = matcher.postingsOf(lengthTerm(field));
  let average = averages.get(lengths);
  if (average?.readable !== readable) {
    let [sum, count] = [0, 0];
    forEachShared(readable.keys, lengths.pages, (_key, at) => {
      sum += lengths.counts[at] ?? 0;
      count++;
    });
    averages.set(lengths, (average = { readable, length: sum / count }));
  }
  const { length } = average;
  const relative = new Float64Array(hits.length);
  forEachShared(hits, lengths.pages, (hit, at) => (relative[hit] = (lengths.counts[at] ?? 0) / length));
  return relative;
}

/** Someone who types a whole title means that page, even if others use its words more. */
function favourWholeTitles(
  matcher: Matcher,
  hits: PageSet,
  scores: Float64Array,
  first: WordPattern,
  query: string,
): void {
  const wanted = wordsOf(query).join(' ');
  forEachShared(hits, matcher.postingsOf(termOf(first)).pages, (hit) => {
    const title = matcher.view.readable.at(hits[hit] ?? 0)?.item.title ?? '';
    const isWhole = title.length < 2 * query.length + 8 && wordsOf(title).join(' ') === wanted;
    if (isWhole) scores[hit] = (scores[hit] ?? 0) * WHOLE_TITLE_FACTOR;
  });
}
