import { chunksOf } from '../../../foundation/base/lists.js';
import type { Steps } from '../../../foundation/base/steps.js';
import { termsFrom } from '../analysis/terms.js';
import type { SegmentSet } from '../segments/segment-set.js';
import type { Segment } from '../segments/segment.js';
import { plainLettersOf } from './spellings.js';

/** Chinese, Japanese and Korean letters. Each is a word, and these thousands are like no other word. */
const SKIPPED = ['\u3000', '\ua000', '\uac00', '\ud7ff'];

const FIRST_NON_ASCII = 0x80;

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
  /** The lowest of those. */
  readonly least: number;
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
      least: 0,
      letter: 0,
      before: undefined,
    });
  }

  /** These terms share their first `depth` bytes. */
  private visit(from: number, to: number, depth: number, row: Row): void {
    const { segment } = this;
    let place = from;
    if (place < to && segment.termStart(place) + depth === segment.termEnd(place)) {
      if (row.slips[this.typed.length] === this.likeness.slips) this.take(place, place + 1);
      place++;
    }
    while (place < to) {
      const start = segment.termStart(place) + depth;
      const byte = segment.bytes[start] ?? 0;
      const wanted = this.nextWanted(row, byte);
      if (wanted > byte) {
        place = this.firstFrom(place, to, depth, wanted, 1);
        continue;
      }
      const length = Math.max(Math.clz32(~byte << 24), 1);
      const end = this.firstFrom(place, to, depth, numberAt(segment.bytes, start, length) + 1, length);
      const letters =
        length === 1 ? [byte] : plainLettersOf(segment.bytes.toString('utf8', start, start + length));
      let next: Row | undefined = row;
      for (const letter of letters) if (next && !this.isDone(next)) next = this.rowAfter(next, letter);
      if (next && this.isDone(next)) this.take(place, end);
      else if (next) this.visit(place, end, depth + length, next);
      place = end;
    }
  }

  /**
   * The lowest byte from `byte` on that may come next. With no slip to spare, that is a letter of the typed word, or the
   * start of one that may have an accent.
   */
  private nextWanted({ slips, least }: Row, byte: number): number {
    const { typed, likeness } = this;
    if (least < likeness.slips || byte >= FIRST_NON_ASCII) return byte;
    let wanted = FIRST_NON_ASCII;
    for (let at = 0; at < typed.length; at++) {
      const letter = typed[at] ?? 0;
      if (letter >= byte && letter < wanted && (slips[at] ?? 0) <= likeness.slips) wanted = letter;
    }
    return wanted;
  }

  /** The first term after `place` whose `length` bytes at `depth`, read as a number, are at least `least`. */
  private firstFrom(place: number, to: number, depth: number, least: number, length: number): number {
    const { segment } = this;
    let low = place + 1;
    let high = to;
    // Most branches are short, so the steps grow before they shrink.
    for (let step = 1; low < high; step *= 4) {
      const probe = Math.min(low + step - 1, (low + high) >>> 1);
      if (numberAt(segment.bytes, segment.termStart(probe) + depth, length) < least) low = probe + 1;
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
    return least <= this.likeness.slips ? { slips, least, letter, before: row } : undefined;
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

function numberAt(bytes: Uint8Array, start: number, length: number): number {
  let number = 0;
  for (let at = start; at < start + length; at++) number = 256 * number + (bytes[at] ?? 0);
  return number;
}
