import { runPaced } from '../../../foundation/base/steps.js';
import { baseName } from '../../../foundation/ids/namespace.js';
import type { PageSummary } from '../../pages/page.js';
import { isInTitleOrName } from '../analysis/marks.js';
import { wordsOf } from '../analysis/tokenizer.js';
import type { Matcher } from '../query/matcher.js';
import { forEachShared, type PageSet } from '../query/page-sets.js';
import type { Passages } from '../snippets/passages.js';
import { HitList } from './hit-list.js';
import type { Levels } from './levels.js';
import { linkEvidence } from './link-evidence.js';
import type { QueryWord } from './query-words.js';
import type { WeighedWord } from './rarity.js';
import { levelsOf, scoresOf } from './relevance.js';

// Costly evidence is looked for only in the best so far. It never lowers a score, so the others stay below.
const SHORTLIST = 50;
const READ = 20;

const NEARNESS = 1.5;
const WHOLE_NAME_FACTOR = 2;
/** The score at which a hit stands halfway up its level. */
const MIDDLING_SCORE = 20;

export interface Matches {
  readonly hits: PageSet;
  /** In a forgiving search: how well some hits have the query, given that for each word. It counts before any score. */
  readonly levels?: (keys: PageSet, ofWord: (word: WeighedWord) => Levels) => Promise<Levels>;
}

/** Orders hits by their words, then the best of them also by their titles, links and how near the words stand. */
export async function rank(
  matcher: Matcher,
  { hits, levels }: Matches,
  words: readonly WeighedWord[],
  passages: Passages,
  query: string,
): Promise<HitList> {
  const { readable } = matcher.view;
  const bestOf = (keys: PageSet, own: Float64Array, count: number): number[] =>
    new HitList(readable, keys, own).bestPlaces(count);
  const byWords = await runPaced(scoresOf(matcher, words, hits));
  const ofHits = finalScores(byWords, await levels?.(hits, (word) => levelsOf(word, hits)));
  // A link may supply the word that a page lacks.
  const promising = levels ? bestOf(hits, finalScores(byWords), SHORTLIST) : [];
  const places = Int32Array.from(new Set([...promising, ...bestOf(hits, ofHits, SHORTLIST)]))
    .filter((place) => readable.at(hits[place] ?? 0))
    .sort();
  const pages = Array.from(places, (place) => readable.at(hits[place] ?? 0)?.item as PageSummary);
  const keys = new Int32Array(pages.map(({ key }) => key));

  const links = linkEvidence(matcher.index, readable, pages, words);
  const [isWhole, mayBeWhole] = [wholeNameTest(query, words), namedByFirst(words, keys)];
  const scores = new Float64Array(pages.length);
  pages.forEach(({ id, title }, at) => {
    const { bonus = 0, factor = 1 } = links[at] ?? {};
    // Someone who types a whole title means that page, even if others use its words more.
    const isMeant = mayBeWhole[at] === 1 && (isWhole(title) || isWhole(baseName(id)));
    scores[at] = ((byWords[places[at] ?? 0] ?? 0) + bonus) * factor * (isMeant ? WHOLE_NAME_FACTOR : 1);
  });

  // A page also has the words that others call it by.
  const withLinks = await levels?.(keys, (word) =>
    levelsOf(word, keys).map((own, at) => Math.max(own, links[at]?.levels[words.indexOf(word)] ?? 0)),
  );
  const read = bestOf(keys, finalScores(scores, withLinks), READ);
  const nearness = await passages.nearness(read.map((at) => pages[at] as PageSummary));
  read.forEach((at, nth) => (scores[at] = (scores[at] ?? 0) + NEARNESS * (nearness[nth] ?? 0)));
  finalScores(scores, withLinks).forEach((score, at) => (ofHits[places[at] ?? 0] = score));
  return new HitList(readable, hits, ofHits);
}

/** With levels, the whole part of a score is the hit's level. */
function finalScores(scores: Float64Array, levels?: Levels): Float64Array {
  const final = new Float64Array(scores.length);
  for (let at = 0; at < scores.length; at++) {
    let score = scores[at] ?? 0;
    if (levels) score = (levels[at] ?? 0) + score / (score + MIDDLING_SCORE);
    // Rounded, so that a score survives XML and a cursor unchanged.
    final[at] = Math.floor(score * 1e6) / 1e6;
  }
  return final;
}

/** 1 for each page whose title or name has the first word. That spares `wholeNameTest` nearly all pages. */
function namedByFirst(words: readonly WeighedWord[], keys: PageSet): Uint8Array {
  const named = new Uint8Array(keys.length);
  for (const { postings } of words[0]?.forms ?? [])
    forEachShared(
      keys,
      postings.pages,
      (at, place) => isInTitleOrName(postings.marks[place] ?? 0) && (named[at] = 1),
    );
  return named;
}

/** Whether a name has the query's words, in some form, in their order and no others. */
function wholeNameTest(query: string, wanted: readonly QueryWord[]): (name: string) => boolean {
  const formsOf = new Map(wanted.map(({ pattern, forms }) => [pattern.stem, forms.map(({ word }) => word)]));
  const choices = wordsOf(query).map((word) => formsOf.get(word) ?? [word]);
  return (name) => {
    const words = wordsOf(name);
    return words.length === choices.length && words.every((word, at) => choices[at]?.includes(word));
  };
}
