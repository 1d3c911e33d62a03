import { baseName } from '../../../foundation/ids/namespace.js';
import type { PageSummary } from '../../pages/page.js';
import type { ReadablePages } from '../../pages/readable-pages.js';
import { HitList } from '../hit-list.js';
import type { LabelReader } from '../label-reader.js';
import type { PageSet } from '../page-sets.js';
import type { Sought } from '../sought.js';
import { wordsOf } from '../tokenizer.js';
import { classOf, type Levels } from './levels.js';
import { linkEvidence } from './link-evidence.js';
import type { Passages } from './passages.js';
import type { Relevance } from './relevance.js';

// Evidence that costs a read is sought only for the best so far. It never lowers a score, so the others stay below.
const SHORTLIST = 50;
const READ = 20;

const NEARNESS = 1.5;
const WHOLE_NAME_FACTOR = 2;
/** The score at which a hit stands halfway up its class. */
const MIDDLING_SCORE = 20;

export interface Matches {
  readonly hits: PageSet;
  /** In a forgiving search: how well each hit holds the query. That counts before any score. */
  readonly levels?: () => Promise<Levels>;
}

/** Orders hits by their words, then the best of them also by their titles, links and how near the words stand. */
export async function rank(
  labels: LabelReader,
  readable: ReadablePages,
  { hits, levels }: Matches,
  { scoresOf, words }: Relevance,
  passages: Passages,
  query: string,
): Promise<HitList> {
  const bestOf = (keys: PageSet, own: Float64Array, count: number): number[] =>
    new HitList(readable, keys, own).bestPlaces(count);
  const byWords = scoresOf(hits);
  const ofHits = finalScores(hits, byWords, await levels?.());
  // A link may supply the word that a page lacks.
  const promising = levels ? bestOf(hits, finalScores(hits, byWords), SHORTLIST) : [];
  const places = [...new Set([...promising, ...bestOf(hits, ofHits, SHORTLIST)])].filter((place) =>
    readable.at(hits[place] ?? 0),
  );
  const pages = places.map((place) => readable.at(hits[place] ?? 0)?.item as PageSummary);
  const keys = new Int32Array(pages.map(({ key }) => key));

  const links = await linkEvidence(labels, readable, pages, words);
  const isWhole = wholeNameTest(query, words);
  const scores = new Float64Array(pages.length);
  pages.forEach(({ key, id, title }, at) => {
    const { bonus = 0, factor = 1, levels: ofLabels = [] } = links[at] ?? {};
    // A page also holds the words that others call it by.
    words.forEach(({ held }, word) => held && (held[key] = (held[key] ?? 0) | (ofLabels[word] ?? 0)));
    // Someone who types a whole title means that page, even if others use its words more.
    const isMeant = isWhole(title) || isWhole(baseName(id));
    scores[at] = ((byWords[places[at] ?? 0] ?? 0) + bonus) * factor * (isMeant ? WHOLE_NAME_FACTOR : 1);
  });

  const withLinks = await levels?.();
  const read = bestOf(keys, finalScores(keys, scores, withLinks), READ);
  const nearness = await passages.nearness(read.map((at) => pages[at] as PageSummary));
  read.forEach((at, nth) => (scores[at] = (scores[at] ?? 0) + NEARNESS * (nearness[nth] ?? 0)));
  finalScores(keys, scores, withLinks).forEach((score, at) => (ofHits[places[at] ?? 0] = score));
  return new HitList(readable, hits, ofHits);
}

/** With levels, the whole part of a score is its class: 2 for every word as typed, 1 for every word, else 0. */
function finalScores(keys: PageSet, scores: Float64Array, levels?: Levels): Float64Array {
  const final = new Float64Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    let score = scores[at] ?? 0;
    if (levels) score = classOf(levels[keys[at] ?? 0] ?? 0) + score / (score + MIDDLING_SCORE);
    // Rounded, so that a score survives XML and a cursor unchanged.
    final[at] = Math.floor(score * 1e6) / 1e6;
  }
  return final;
}

/** Whether a name has the query's words, in some form, in their order and no others. */
function wholeNameTest(query: string, sought: readonly Sought[]): (name: string) => boolean {
  const formsOf = new Map(sought.map(({ pattern, forms }) => [pattern.stem, forms.map(({ word }) => word)]));
  const wanted = wordsOf(query).map((word) => formsOf.get(word) ?? [word]);
  return (name) => {
    const words = wordsOf(name);
    return words.length === wanted.length && words.every((word, at) => wanted[at]?.includes(word));
  };
}
