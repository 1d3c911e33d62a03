import type { Steps } from '../../foundation/base/steps.js';

// The index stores one kind of thing, a term with a count per page. A word of the text is its own term.
// Other terms start with "!", which sorts before every word, or end with it.

export const FIRST_WORD = '0';

export const TERMS_PER_STEP = 4096;

/** Counts all the words of a field, which ranking needs. The empty field is the page's text. */
export function lengthTerm(field = ''): string {
  return `!${field}:`;
}

/** What the terms of a metadata key's words start with. Those of the text have no prefix. */
export function fieldPrefix(field: string): string {
  return field && `!${field}:`;
}

export function isWordTerm(term: string): boolean {
  return !term.includes('!');
}

/** Marks and the labels of links, which no query matches. */
export function isRankingTerm(term: string): boolean {
  return /^![+<>]|!$/.test(term);
}

export type TermCounts = ReadonlyMap<string, number>;

/** The stored form of a page's terms: each followed by its count, all separated by spaces. */
export function* packTerms(terms: TermCounts): Steps<string> {
  const pieces: string[] = [];
  let parts: (string | number)[] = [];
  for (const [term, count] of terms) {
    if (parts.length === 2 * TERMS_PER_STEP) {
      pieces.push(parts.join(' '));
      parts = [];
      yield;
    }
    parts.push(term, count);
  }
  return [...pieces, parts.join(' ')].join(' ');
}

export function* forEachTerm(packed: string, visit: (term: string, count: number) => void): Steps<void> {
  for (let start = 0, seen = 1; start < packed.length; seen++) {
    const between = packed.indexOf(' ', start);
    if (between < 0) return;
    const end = packed.indexOf(' ', between + 1) + 1 || packed.length;
    visit(packed.slice(start, between), Number(packed.slice(between + 1, end)));
    start = end;
    if (seen % TERMS_PER_STEP === 0) yield;
  }
}

export function* unpackTerms(packed: string): Steps<Map<string, number>> {
  const terms = new Map<string, number>();
  yield* forEachTerm(packed, (term, count) => terms.set(term, count));
  return terms;
}

const SPACE = 0x20;

/** A place in a packed list. */
export class TermCursor {
  private at = 0;

  constructor(private readonly packed: string) {}

  get isDone(): boolean {
    return this.at >= this.packed.length;
  }

  /** Empty at the end. */
  get term(): string {
    return this.isDone ? '' : this.packed.slice(this.at, this.packed.indexOf(' ', this.at));
  }

  /** Gives the term's count, and moves on. */
  take(): number {
    const between = this.packed.indexOf(' ', this.at);
    this.at = this.packed.indexOf(' ', between + 1) + 1 || this.packed.length;
    return Number(this.packed.slice(between + 1, this.at));
  }

  /** Moves both past a term that they have with one count, if that is what comes next. It makes no string. */
  passEqual(other: TermCursor): boolean {
    const most = Math.min(this.packed.length - this.at, other.packed.length - other.at);
    for (let length = 0, spaces = 0; length < most; length++) {
      const unit = this.packed.charCodeAt(this.at + length);
      if (unit !== other.packed.charCodeAt(other.at + length)) break;
      if (unit !== SPACE || ++spaces < 2) continue;
      this.at += length + 1;
      other.at += length + 1;
      return true;
    }
    return false;
  }
}
