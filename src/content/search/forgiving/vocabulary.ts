import { compareText } from '../../../foundation/base/lists.js';
import type { Steps } from '../../../foundation/base/steps.js';
import type { PageMask } from '../../pages/page-mask.js';
import type { SegmentSet } from '../segments/segment-set.js';
import { similarWords, type Likeness } from './similar-words.js';

export interface WordUse {
  readonly word: string;
  readonly occurrences: number;
}

/** Words that occur more often count as equally common, so that a large wiki's postings need not all be read. */
const MOST_COUNTED = 10_000;

const byFallingUse = (a: WordUse, b: WordUse): number =>
  b.occurrences - a.occurrences || compareText(a.word, b.word);

/** The words of some pages. No other page has a say in any answer. */
export class Vocabulary {
  constructor(
    private readonly index: SegmentSet,
    private readonly pages: PageMask,
  ) {}

  /** The `count` commonest of the words that are so like `plain` and pass the test, in that order. */
  *commonest(
    plain: string,
    likeness: Likeness,
    count: number,
    test: (word: string) => boolean = () => true,
  ): Steps<WordUse[]> {
    const bounds = [...(yield* similarWords(this.index, plain, likeness))].sort(([, a], [, b]) => b - a);
    let best: WordUse[] = [];
    for (const [word, bound] of bounds) {
      if (bound < (best[count - 1]?.occurrences ?? 0)) break;
      const occurrences = test(word) ? this.index.occurrences(word, this.pages.bytes, MOST_COUNTED) : 0;
      if (occurrences > 0) best = [...best, { word, occurrences }].sort(byFallingUse).slice(0, count);
      yield;
    }
    return best;
  }
}
