import { chunksOf } from '../../../foundation/base/lists.js';
import type { Steps } from '../../../foundation/base/steps.js';
import { termsFrom } from '../analysis/terms.js';
import type { SegmentSet } from '../segments/segment-set.js';
import type { Segment } from '../segments/segment.js';
import { plainLettersOf } from './spellings.js';

/** Chinese, Japanese and Korean letters. Each is a word, and these thousands are like no other word. */
const SKIPPED = ['\u3000', '\ua000', '\uac00', '\ud7ff'];

/** Accents are ignored throughout. */
export interface Likeness {
  /** How many letters are wrong, missing, extra or swapped. */
  readonly slips: number;
  /** Whether any more letters may follow. Only without slips. */
  readonly isStart?: boolean;
}

/**
 * The words that are just so like `plain`, each with an upper bound on how often it occurs. Some may be only in hidden
 * pages, or in none any more.
 */
export function* similarWords(
  index: SegmentSet,
  plain: string,
  likeness: Likeness,
): Steps<Map<string, number>> {
  const found = new Map<string, number>();
  const typed = Array.from(plain, (letter) => letter.codePointAt(0) ?? 0);
  const bounds = [termsFrom('')[0], ...SKIPPED, termsFrom('')[1]].map((bound) => Buffer.from(bound));
  for (const segment of index.all) {
    const walk = new Walk(segment, typed, likeness, found);
    const places = bounds.map((bound) => segment.firstFrom(bound));
    for (const [from = 0, to = 0] of chunksOf(places, 2)) walk.start(from, to);
    yield;
  }
  return found;
}

/** The slips between some letters and each start of the typed word: one row of the table for their edit distance. */
interface Row {
  readonly slips: readonly number[];
  readonly letter: number;
  readonly before: Row | undefined;
}

/** Sorted terms are a trie: those that start alike stand together. A branch ends once it has too many slips. */
class Walk {
  constructor(
    private readonly segment: Segment,
    private readonly typed: readonly number[],
    private readonly likeness: Likeness,
    private readonly found: Map<string, number>,
  ) {}

  start(from: number, to: number): void {
    this.visit(from, to, 0, {
      slips: [...Array(this.typed.length + 1).keys()],
      letter: 0,
      before: undefined,
    });
  }

  /** These terms share their first `depth` bytes. */
  private visit(from: number, to: number, depth: number, row: Row): void {
    const { segment } = this;
    for (let place = from; place < to;) {
      const start = segment.termStart(place);
      if (start + depth === segment.termEnd(place)) {
        if (row.slips[this.typed.length] === this.likeness.slips) this.take(place, place + 1);
        place++;
        continue;
      }
      const byte = segment.bytes[start + depth] ?? 0;
      const length = Math.max(Math.clz32(~byte << 24), 1);
      const end = this.endOfBranch(place, to, start, depth + length);
      const letters =
        length === 1
          ? [byte]
          : plainLettersOf(segment.bytes.toString('utf8', start + depth, start + depth + length));
      let next: Row | undefined = row;
      for (const letter of letters) if (next && !this.isDone(next)) next = this.rowAfter(next, letter);
      if (next && this.isDone(next)) this.take(place, end);
      else if (next) this.visit(place, end, depth + length, next);
      place = end;
    }
  }

  /** The first term that does not start with so many bytes of the one at `place`. */
  private endOfBranch(place: number, to: number, start: number, length: number): number {
    const { segment } = this;
    let [low, high] = [place + 1, to];
    // Most branches are short, so the steps grow before they shrink.
    for (let step = 1; low < high; step *= 4) {
      const probe = Math.min(low + step - 1, (low + high) >>> 1);
      if (segment.startsWith(probe, segment.bytes, start, start + length)) low = probe + 1;
      else high = probe;
    }
    return low;
  }

  /** Undefined if no word that goes on so can be like enough. */
  private rowAfter(row: Row, letter: number): Row | undefined {
    const { typed } = this;
    let least = (row.slips[0] ?? 0) + 1;
    const slips = [least];
    for (let at = 0; at < typed.length; at++) {
      const isSwap = typed[at] === row.letter && typed[at - 1] === letter;
      const fewest = Math.min(
        (row.slips[at] ?? 0) + Number(typed[at] !== letter),
        (row.slips[at + 1] ?? 0) + 1,
        (slips[at] ?? 0) + 1,
        isSwap ? (row.before?.slips[at - 1] ?? 0) + 1 : Infinity,
      );
      slips.push(fewest);
      least = Math.min(least, fewest);
    }
    return least <= this.likeness.slips ? { slips, letter, before: row } : undefined;
  }

  private isDone(row: Row): boolean {
    return this.likeness.isStart === true && row.slips[this.typed.length] === 0;
  }

  private take(from: number, to: number): void {
    const { segment, found } = this;
    for (let place = from; place < to; place++) {
      const word = segment.termAt(place);
      found.set(word, (found.get(word) ?? 0) + segment.totalAt(place));
    }
  }
}
