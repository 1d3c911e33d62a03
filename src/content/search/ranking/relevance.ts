import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import type { ReadablePages } from '../../pages/readable-pages.js';
import { isOpen, termOf, type WordPattern } from '../index-reader.js';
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
import { dampingFor, dampingsOf, saturated, type Dampings } from './lengths.js';
import { seenAs, WRITTEN, type Levels } from './levels.js';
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
  readonly held: Levels;
}

export interface Relevance {
  readonly words: readonly Weighed[];
  /** By page key. */
  readonly scores: Float64Array;
}

export function loadForScoring(matcher: Matcher, patterns: readonly WordPattern[]): Promise<void> {
  const terms = patterns.flatMap((pattern) => {
    if (pattern.field) return lengthTerm(pattern.field);
    return isOpen(pattern) ? [] : markTerm(pattern.stem);
  });
  return matcher.load(patterns, [SEEN_LENGTH, ...terms]);
}

/** BM25 over what readers see. Its statistics come from readable pages alone, so a score reveals no other. */
export async function relevanceOf(matcher: Matcher, sought: readonly Sought[]): Promise<Relevance> {
  const patterns = sought.flatMap(({ pattern, forms }) =>
    forms.map(({ word }) => ({ ...pattern, stem: word })),
  );
  await loadForScoring(matcher, patterns);

  // Wildcards and the entries of an earlier format have no marks, and are weighed by their source and title.
  const isDated = matcher.postingsOf(SEEN_LENGTH).pages.length < matcher.view.readable.outOf.length;
  const unmarked = patterns.filter((pattern) => !pattern.field && (isDated || isOpen(pattern)));
  await matcher.load(unmarked.map(inTitle), isDated ? [lengthTerm()] : []);
  return runPaced(new Scorer(matcher).score(sought));
}

function inTitle(pattern: WordPattern): WordPattern {
  return { ...pattern, field: 'title' };
}

class Scorer {
  private readonly readable: ReadablePages;
  private readonly tally: Tally;
  /** Above 0 for exactly the pages that can be scored. */
  private readonly dampings: Dampings;

  constructor(private readonly matcher: Matcher) {
    this.readable = matcher.view.readable;
    this.tally = new Tally(this.readable);
    const seen = this.dampingsOf(SEEN_LENGTH);
    const hasWritten = matcher.postingsOf(lengthTerm()).pages.length > 0;
    this.dampings = hasWritten ? eitherOf(seen, this.dampingsOf(lengthTerm())) : seen;
  }

  /** A page gets the value of its best form of each word. */
  *score(sought: readonly Sought[]): Steps<Relevance> {
    const words: Weighed[] = [];
    for (const { pattern, forms } of sought) {
      // A rare misspelling must not outweigh the word, so other forms are only as rare as all of them together.
      for (const form of forms.filter(isSameWord)) yield this.add(pattern, form);
      const ownRarity = this.rarity();
      for (const form of forms.filter((each) => !isSameWord(each))) yield this.add(pattern, form);
      const rarity = this.rarity();
      words.push({ pattern, forms, rarity, held: this.tally.finishWord(ownRarity, rarity) });
    }
    return { words, scores: this.tally.scores };
  }

  private rarity(): number {
    const { having } = this.tally;
    return Math.log(1 + (this.readable.keys.length - having + 0.5) / (having + 0.5));
  }

  private add(typed: WordPattern, form: Form): void {
    const { matcher } = this;
    const pattern = { ...typed, stem: form.word };
    const postings = matcher.postingsOf(termOf(pattern));
    const worth = { side: isSameWord(form) ? 0 : 1, weight: FORM_WEIGHTS[form.kind], level: seenAs(form) };
    if (pattern.field) {
      const weight = pattern.field === 'title' ? TITLE : 1;
      this.addCounts(postings, NO_POSTINGS.pages, this.dampingsOf(lengthTerm(pattern.field)), {
        ...worth,
        weight,
      });
      return;
    }
    const marks = isOpen(pattern) ? NO_POSTINGS : matcher.postingsOf(markTerm(form.word));
    this.addCounts(postings, marks.pages, this.dampings, worth);
    this.addMarks(marks, worth);
    const titled = without(matcher.postingsOf(termOf(inTitle(pattern))).pages, marks.pages);
    if (titled.length > 0) this.addMarks(asTitled(postings, titled), worth);
  }

  /** The loop that most of a search's time goes to. */
  private addCounts({ pages, counts }: Postings, except: PageSet, dampings: Dampings, worth: Worth): void {
    const { tally } = this;
    const { side, weight, level } = worth;
    for (let at = 0, next = 0; at < pages.length; at++) {
      const key = pages[at] ?? 0;
      if (key >= dampings.length) return;
      while (next < except.length && (except[next] ?? 0) < key) next++;
      const damping = dampings[key] ?? 0;
      if (damping === 0 || (next < except.length && except[next] === key)) continue;
      tally.note(key, side, weight * saturated(counts[at] ?? 0, damping), level);
    }
  }

  private addMarks({ pages, counts }: Postings, { side, weight, level }: Worth): void {
    const { tally, dampings } = this;
    for (let at = 0; at < pages.length; at++) {
      const key = pages[at] ?? 0;
      if (key >= dampings.length) return;
      const damping = dampings[key] ?? 0;
      if (damping === 0) continue;
      const mark = counts[at] ?? 0;
      const value = saturated(timesSeen(mark), damping) + (PLACE_VALUES[placesIn(mark)] ?? 0);
      tally.note(key, side, weight * (value > 0 ? value : UNSEEN), value > 0 ? level : WRITTEN);
    }
  }

  private dampingsOf(term: string): Dampings {
    return dampingsOf(this.matcher.postingsOf(term), this.readable);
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

function eitherOf(preferred: Dampings, others: Dampings): Dampings {
  return preferred.map((damping, key) => (damping > 0 ? damping : (others[key] ?? 0)));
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
