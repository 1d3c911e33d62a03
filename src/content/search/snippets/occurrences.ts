import { truncate } from '../../../foundation/base/text.js';
import { WORD_CHARACTER } from '../analysis/tokenizer.js';
import { OTHER_WIDTHS } from '../analysis/width.js';

/** One term can hold thousands of words, and a pattern only so many groups. */
const MOST_NEEDLES = 1000;
const LONGEST_NEEDLE = 200;
const STARTS_WORD = new RegExp(`^${WORD_CHARACTER}`, 'v');
const ENDS_WORD = new RegExp(`${WORD_CHARACTER}$`, 'v');

/** The spellings that case folding makes one, beyond those that a case-blind search knows. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = { ss: ['ß'], i: ['i\u0307', 'İ'] };

/** A word or a phrase to look for, with its case folded. */
export interface Needle {
  readonly stem: string;
  readonly anyStart?: boolean;
  readonly anyEnd?: boolean;
}

export interface Occurrence<Found extends Needle = Needle> {
  readonly start: number;
  readonly end: number;
  readonly needle: Found;
}

export function needleForPhrase(text: string): Needle {
  return { stem: truncate(text, LONGEST_NEEDLE), anyStart: true, anyEnd: true };
}

/** How the texts that are searched spell their characters. */
export interface Encoding {
  readonly flags: string;
  /** A pattern for a needle's stem in any case. */
  sourceOf(stem: string): string;
  /** Whether one word runs on across this offset. */
  joinsAt(text: string, at: number): boolean;
}

export const AS_CHARACTERS: Encoding = {
  flags: 'iu',
  sourceOf: (stem) => stem.replace(/ss|./gsu, sourceOfLetters),
  joinsAt(text, at) {
    if (text[at - 1] === ' ' || text[at] === ' ') return false;
    return ENDS_WORD.test(text.slice(Math.max(at - 2, 0), at)) && STARTS_WORD.test(text.slice(at, at + 2));
  },
};

function sourceOfLetters(letters: string): string {
  const usual =
    letters === 'ss' ? sourceOfLetters('s').repeat(2) : letters.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  const others = [...(SPELLINGS[letters] ?? []), ...(OTHER_WIDTHS.get(letters) ?? [])];
  return others.length > 0 ? `(?:${others.join('|')}|${usual})` : usual;
}

/** Finds a query's words in a text: whole, or as much of one as its wildcards allow. */
export class Occurrences<Found extends Needle> {
  private readonly needles: readonly Found[];
  private readonly pattern: RegExp | undefined;

  constructor(
    needles: readonly Found[],
    private readonly encoding = AS_CHARACTERS,
  ) {
    this.needles = needles.slice(0, MOST_NEEDLES).sort((a, b) => b.stem.length - a.stem.length);
    const sources = this.needles.map(({ stem, anyEnd }) => {
      const source = encoding.sourceOf(stem);
      // Spares `next` the commonest false alarm.
      return anyEnd === true || !/[a-z]$/.test(stem) ? source : `${source}(?![a-z])`;
    });
    this.pattern =
      sources.length > 0 ? new RegExp(`(${sources.join(')|(')})`, `g${encoding.flags}`) : undefined;
  }

  next(text: string, from: number, until = text.length): Occurrence<Found> | undefined {
    if (!this.pattern) return undefined;
    const searched = until < text.length ? text.slice(0, until) : text;
    this.pattern.lastIndex = from;
    for (let match; (match = this.pattern.exec(searched));) {
      const [start, end] = [match.index, match.index + match[0].length];
      const needle = this.needles[match.indexOf(match[0], 1) - 1];
      if (
        needle &&
        (needle.anyStart === true || !this.encoding.joinsAt(text, start)) &&
        (needle.anyEnd === true || !this.encoding.joinsAt(text, end))
      )
        return { start, end, needle };
    }
    return undefined;
  }
}
