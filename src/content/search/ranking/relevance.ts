import type { Steps } from '../../../foundation/base/steps.js';
import {
  ALL_PLACES,
  IN_HEADING,
  IN_NAME,
  IN_NAMESPACE,
  joinMarks,
  placesIn,
  timesSeen,
  titleLengthIn,
} from '../analysis/marks.js';
import { lengthTerm } from '../analysis/terms.js';
import type { Matcher } from '../query/matcher.js';
import { advance, forEachShared, type PageSet } from '../query/page-sets.js';
import type { Postings } from '../segments/posting-list.js';
import { Lengths } from './lengths.js';
import { seenAs, type Levels } from './levels.js';
import { FORM_WEIGHTS } from './query-words.js';
import type { WeighedForm, WeighedWord } from './rarity.js';

// BM25's customary constants: how soon repeats stop counting, and how much length does.
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.75;

// What a place counts for, beside one use in a text of average length.
const TITLE = 2;
const NAME = 1.5;
const NAMESPACE = 0.5;
const HEADING = 0.5;
/** In the source alone, such as in a comment or an address. */
const UNSEEN = 0.05;
/** In words. A word of a shorter title counts for more. */
const USUAL_TITLE = 4;

/** In place of a mark, for a hit that has no word of a stem. */
const ABSENT = -1;

/** `relativeLength` is a multiple of the average. */
function saturated(count: number, relativeLength: number): number {
  return (
    (count * (SATURATION + 1)) / (count + SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * relativeLength))
  );
}

/** By the places of a mark. */
const PLACE_VALUES = Float64Array.from({ length: ALL_PLACES + 1 }, (_unused, places) => {
  const titleLength = titleLengthIn(places);
  return (
    (titleLength > 0 ? TITLE * saturated(1, titleLength / USUAL_TITLE) : 0) +
    (places & IN_NAME ? NAME : 0) +
    (places & IN_NAMESPACE ? NAMESPACE : 0) +
    (places & IN_HEADING ? HEADING : 0)
  );
});

/** The lengths of one field, and the inverse of their average in the readable pages. */
interface Norms {
  readonly lengths: Int32Array;
  readonly perWord: number;
}

/** BM25 over what readers see, for each hit. A page gets the value of its best form of each word. */
export function* scoresOf(
  matcher: Matcher,
  words: readonly WeighedWord[],
  hits: PageSet,
): Steps<Float64Array> {
  const scores = new Float64Array(hits.length);
  const byField = new Map<string, Norms>();
  for (const { pattern, times, forms } of words) {
    const norms = byField.get(pattern.field) ?? normsOf(matcher, pattern.field);
    byField.set(pattern.field, norms);
    const best = forms.length > 1 ? new Float64Array(hits.length) : undefined;
    for (const { postings, kind, rarity } of withStemsJoined(forms, hits)) {
      const weight = (pattern.field === 'title' ? TITLE : 1) * FORM_WEIGHTS[kind] * rarity * times;
      yield addValues(scores, best, hits, postings, norms, weight);
    }
  }
  return scores;
}

/** How well each hit has the word. */
export function levelsOf({ forms }: WeighedWord, hits: PageSet): Levels {
  const levels = new Uint8Array(hits.length);
  for (const form of forms) {
    const [level, { pages, marks }] = [seenAs(form), form.postings];
    forEachShared(
      hits,
      pages,
      (hit, at) => marks[at] !== 0 && level > (levels[hit] ?? 0) && (levels[hit] = level),
    );
  }
  return levels;
}

function normsOf(matcher: Matcher, field: string): Norms {
  const lengths = field ? Lengths.of(matcher.postingsOf(lengthTerm(field))) : matcher.index.lengths;
  const { words, pages } = lengths.totalsIn(matcher.view.readable);
  return { lengths: lengths.byKey, perWord: words > 0 ? pages / words : 0 };
}

/** The words of one stem count as one, so that "flow" and "flows" in a page add up. */
function withStemsJoined(forms: readonly WeighedForm[], hits: PageSet): readonly WeighedForm[] {
  const stem = forms.find(({ kind }) => kind === 'stem');
  if (!stem) return forms;
  const marks = new Int32Array(hits.length).fill(ABSENT);
  for (const { kind, postings } of forms) {
    if (kind === 'completion' || kind === 'typo') continue;
    forEachShared(hits, postings.pages, (hit, at) => {
      marks[hit] = joinMarks(Math.max(marks[hit] ?? 0, 0), postings.marks[at] ?? 0);
    });
  }
  const joined = { ...stem, postings: { pages: hits, counts: marks, marks } };
  return [...forms.filter(({ kind }) => kind !== 'stem'), joined];
}

/** With `best`, which has the value of the word's other forms, it adds only what this form has more. */
function addValues(
  scores: Float64Array,
  best: Float64Array | undefined,
  hits: PageSet,
  { pages, marks }: Postings,
  { lengths, perWord }: Norms,
  weight: number,
): void {
  for (let hit = 0, at = 0; hit < hits.length && at < pages.length;) {
    const key = hits[hit] ?? 0;
    const other = pages[at] ?? 0;
    if (key < other) hit = advance(hits, hit + 1, other);
    else if (other < key) at = advance(pages, at + 1, key);
    else {
      const mark = marks[at++] ?? 0;
      let value = mark === 0 ? UNSEEN : 0;
      if (mark > 0)
        value =
          saturated(timesSeen(mark), perWord * (lengths[key] ?? 0)) + (PLACE_VALUES[placesIn(mark)] ?? 0);
      const gain = weight * value - (best ? (best[hit] ?? 0) : 0);
      if (gain > 0) scores[hit] = (scores[hit] ?? 0) + gain;
      if (gain > 0 && best) best[hit] = weight * value;
      hit++;
    }
  }
}
