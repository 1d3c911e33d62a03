import { firstPassing } from '../../../foundation/base/lists.js';
import { baseName } from '../../../foundation/ids/namespace.js';
import type { PageSummary } from '../../pages/page.js';
import type { View } from '../../pages/visibility.js';
import { HitList } from '../hit-list.js';
import type { IndexReader } from '../index-reader.js';
import { type PageSet } from '../page-sets.js';
import { type Sought } from '../sought.js';
import { wordsOf } from '../tokenizer.js';
import type { Vocabulary } from '../vocabulary.js';
import { classOf, type Levels } from './levels.js';
import { linkEvidence } from './link-evidence.js';
import type { Passages } from './passages.js';
import { type Relevance } from './relevance.js';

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

interface RankingParts {
  readonly index: IndexReader;
  readonly vocabulary: Vocabulary;
}

/** Orders hits by their words, then the best of them also by their titles, links and how near the words stand. */
export async function rank(
  parts: RankingParts,
  view: View,
  { hits, levels }: Matches,
  { scores, words }: Relevance,
  passages: Passages,
  query: string,
): Promise<HitList> {
  const { readable } = view;
  const bestOf = (keys: PageSet, own: Float64Array, count: number): PageSummary[] =>
    new HitList(readable, keys, own).best(count).map(({ item }) => item);
  const scoresOf = async (keys: PageSet): Promise<Float64Array> =>
    finalScores(keys, scores, await levels?.());

  const ofHits = await scoresOf(hits);
  // A link may supply the word that a page lacks.
  const promising = levels ? bestOf(hits, finalScores(hits, scores), SHORTLIST) : [];
  const shortlist = [...new Set([...promising, ...bestOf(hits, ofHits, SHORTLIST)])];
  const shortlisted = Int32Array.from(shortlist, ({ key }) => key).sort();
  const links = await linkEvidence(parts, view, shortlist, words);
  const isWhole = wholeNameTest(query, words);
  shortlist.forEach(({ key, id, title }, at) => {
    const { bonus = 0, factor = 1, levels: ofLabels = [] } = links[at] ?? {};
    // A page also holds the words that others call it by.
    words.forEach(({ held }, word) => (held[key] = (held[key] ?? 0) | (ofLabels[word] ?? 0)));
    // Someone who types a whole title means that page, even if others use its words more.
    const isMeant = isWhole(title) || isWhole(baseName(id));
    scores[key] = ((scores[key] ?? 0) + bonus) * factor * (isMeant ? WHOLE_NAME_FACTOR : 1);
  });

  const read = bestOf(shortlisted, await scoresOf(shortlisted), READ);
  const nearness = await passages.nearness(read);
  read.forEach(({ key }, at) => (scores[key] = (scores[key] ?? 0) + NEARNESS * (nearness[at] ?? 0)));
  for (const [at, score] of (await scoresOf(shortlisted)).entries())
    ofHits[firstPassing(hits, (key) => key >= (shortlisted[at] ?? 0))] = score;
  return new HitList(readable, hits, ofHits);
}

/** With levels, the whole part of a score is its class: 2 for every word as typed, 1 for every word, else 0. */
function finalScores(keys: PageSet, scores: Float64Array, levels?: Levels): Float64Array {
  const final = new Float64Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at] ?? 0;
    let score = scores[key] ?? 0;
    if (levels) score = classOf(levels[key] ?? 0) + score / (score + MIDDLING_SCORE);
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
