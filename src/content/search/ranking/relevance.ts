import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import { isOpen, termOf, type IndexReader, type WordPattern } from '../index-reader.js';
import {
  ALL_PLACES,
  IN_HEADING,
  IN_NAME,
  IN_NAMESPACE,
  inTitleOf,
  markOf,
  markTerm,
  placesIn,
  SEEN_LENGTH,
  timesSeen,
  titleLengthIn,
} from '../marks.js';
import { forEachShared, without, type PageSet } from '../page-sets.js';
import { NO_POSTINGS, type Postings } from '../postings.js';
import type { Matcher } from '../query/matcher.js';
import type { Form, Sought } from '../sought.js';
import { lengthTerm } from '../terms.js';
import { dampingFor, Dampings, saturated } from './damping.js';
import { newLevels, seenAs, WRITTEN, type Levels } from './levels.js';
import { Tally } from './tally.js';

// What a place counts for, beside one use in a text of average length.
const TITLE = 2;
const NAME = 1.5;
const NAMESPACE = 0.5;
const HEADING = 0.5;
/** In the source alone, such as in a comment or an address. */
const UNSEEN = 0.05;
/** In words. A word of a shorter title counts for more. */
const USUAL_TITLE = 4;

/** By the places of a mark. */
const PLACE_VALUES = Float64Array.from({ length: ALL_PLACES + 1 }, (_unused, places) => {
  const titleLength = titleLengthIn(places);
  return (
    (titleLength > 0 ? TITLE * saturated(1, dampingFor(titleLength / USUAL_TITLE)) : 0) +
    (places & IN_NAME ? NAME : 0) +
    (places & IN_NAMESPACE ? NAMESPACE : 0) +
    (places & IN_HEADING ? HEADING : 0)
  );
});

export const FORM_WEIGHTS: Readonly<Record<Form['kind'], number>> = {
  exact: 1,
  usual: 1,
  accents: 0.95,
  completion: 0.8,
  typo: 0.6,
};

export interface Weighed extends Sought {
  /** How much the word tells, by how few readable pages have it. */
  readonly rarity: number;
  /** Only in a forgiving search. */
  readonly held: Levels | undefined;
}

export interface Relevance {
  readonly words: readonly Weighed[];
  /** Call it once. */
  readonly scoresOf: (hits: PageSet) => Float64Array;
}

export function loadForScoring(matcher: Matcher, patterns: readonly WordPattern[]): Promise<void> {
  const marked = patterns.filter((pattern) => !pattern.field && !isOpen(pattern));
  return matcher.load(
    patterns,
    marked.map(({ stem }) => markTerm(stem)),
  );
}

/** BM25 over what readers see. Its statistics come from readable pages alone, so a score reveals no other. */
export async function relevanceOf(
  index: IndexReader,
  matcher: Matcher,
  sought: readonly Sought[],
  isForgiving: boolean,
): Promise<Relevance> {
  const { readable } = matcher.view;
  const patterns = sought.flatMap(({ pattern, forms }) =>
    forms.map(({ word }) => ({ ...pattern, stem: word })),
  );
  await loadForScoring(matcher, patterns);
  const seen = await index.lengthsOf(SEEN_LENGTH);
  // Wildcards have no marks, and are weighed by their source and title.
  const unmarked = patterns.filter((pattern) => !pattern.field && isOpen(pattern));
  if (unmarked.length > 0) await matcher.load(unmarked.map(inTitle));
  const dampings = new Map([['', new Dampings(seen, readable)]]);
  for (const { field } of patterns)
    if (!dampings.has(field))
      dampings.set(field, new Dampings(await index.lengthsOf(lengthTerm(field)), readable));
  return runPaced(new Scorer(matcher, dampings).score(sought, isForgiving));
}

function inTitle(pattern: WordPattern): WordPattern {
  return { ...pattern, field: 'title' };
}

class Scorer {
  private readonly tally: Tally;
  private readonly keyLimit: number;

  /** `dampings` is by field. */
  constructor(
    private readonly matcher: Matcher,
    private readonly dampings: ReadonlyMap<string, Dampings>,
  ) {
    this.keyLimit = matcher.view.readable.bytes.length;
    this.tally = Tally.for(this.keyLimit);
  }

  /** A page gets the value of its best form of each word. */
  *score(sought: readonly Sought[], isForgiving: boolean): Steps<Relevance> {
    const words: Weighed[] = [];
    for (const { pattern, forms } of sought) {
      // A rare misspelling must not outweigh the word, so other forms are only as rare as all of them together.
      for (const form of forms.filter(isSameWord)) yield this.add(pattern, form);
      const ownRarity = this.rarity();
      for (const form of forms.filter((each) => !isSameWord(each))) yield this.add(pattern, form);
      const rarity = this.rarity();
      const held = isForgiving ? newLevels(this.keyLimit) : undefined;
      this.tally.finishWord(ownRarity, rarity, held);
      words.push({ pattern, forms, rarity, held });
    }
    return { words, scoresOf: (hits) => this.tally.end(hits) };
  }

  private rarity(): number {
    const { having } = this.tally;
    return Math.log(1 + (this.matcher.view.readable.count - having + 0.5) / (having + 0.5));
  }

  private add(typed: WordPattern, form: Form): void {
    const { matcher } = this;
    const pattern = { ...typed, stem: form.word };
    const postings = matcher.postingsOf(termOf(pattern));
    const worth = { side: isSameWord(form) ? 0 : 1, weight: FORM_WEIGHTS[form.kind], level: seenAs(form) };
    const dampings = this.dampings.get(pattern.field) as Dampings;
    if (pattern.field) {
      const weight = pattern.field === 'title' ? TITLE : 1;
      return this.addCounts(postings, NO_POSTINGS.pages, dampings, { ...worth, weight });
    }
    const marks = isOpen(pattern) ? NO_POSTINGS : matcher.postingsOf(markTerm(form.word));
    this.addCounts(postings, marks.pages, dampings, worth);
    this.addMarks(marks, dampings, worth);
    const titled = without(matcher.postingsOf(termOf(inTitle(pattern))).pages, marks.pages);
    if (titled.length > 0) this.addMarks(asTitled(postings, titled), dampings, worth);
  }

  /** The loop that most of a search's time goes to. */
  private addCounts({ pages, counts }: Postings, except: PageSet, dampings: Dampings, worth: Worth): void {
    const { tally } = this;
    const { side, weight, level } = worth;
    for (let at = 0, next = 0; at < pages.length; at++) {
      const key = pages[at] ?? 0;
      while (next < except.length && (except[next] ?? 0) < key) next++;
      const damping = dampings.of(key);
      if (damping === 0 || (next < except.length && except[next] === key)) continue;
      tally.note(key, side, weight * saturated(counts[at] ?? 0, damping), level);
    }
  }

  private addMarks({ pages, counts }: Postings, dampings: Dampings, { side, weight, level }: Worth): void {
    const { tally } = this;
    for (let at = 0; at < pages.length; at++) {
      const key = pages[at] ?? 0;
      const damping = dampings.of(key);
      if (damping === 0) continue;
      const mark = counts[at] ?? 0;
      const value = saturated(timesSeen(mark), damping) + (PLACE_VALUES[placesIn(mark)] ?? 0);
      tally.note(key, side, weight * (value > 0 ? value : UNSEEN), value > 0 ? level : WRITTEN);
    }
  }
}

/** How much a form counts, as `Tally.note` takes it. */
interface Worth {
  readonly side: number;
  readonly weight: number;
  readonly level: number;
}

function isSameWord({ kind }: Form): boolean {
  return kind !== 'completion' && kind !== 'typo';
}

/** The marks that the pages would have if they were known to have a title of the usual length. */
function asTitled({ pages, counts }: Postings, titled: PageSet): Postings {
  const [keys, marks]: [number[], number[]] = [[], []];
  forEachShared(pages, titled, (at) => {
    keys.push(pages[at] ?? 0);
    marks.push(markOf(counts[at] ?? 0, inTitleOf(USUAL_TITLE)));
  });
  return { pages: Int32Array.from(keys), counts: Int32Array.from(marks) };
}
