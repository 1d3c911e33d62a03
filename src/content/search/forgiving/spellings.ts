import { distance } from 'fastest-levenshtein';

/** Accents of Latin, Greek and Cyrillic, and the vowel signs that Hebrew and Arabic mostly leave out. */
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0670/g;
const UNDIVIDED: Readonly<Record<string, string>> = {
  ...{ æ: 'ae', œ: 'oe', þ: 'th' },
  ...{ ø: 'o', ł: 'l', đ: 'd', ð: 'd', ħ: 'h', ı: 'i' },
};
/** A wrong digit makes another number, not a typo. */
const MAY_BE_MISTYPED = /^[\p{L}\p{M}]{3,30}$/u;

/** Takes text whose case is folded. */
export function withoutAccents(text: string): string {
  return (/[^\0-\x7f]/.test(text) && stripAccents(text)) || text;
}

const plainLetters = new Map<string, readonly number[]>();

/** The code points of one character without its accents. An accent by itself has none. */
export function plainLettersOf(character: string): readonly number[] {
  let letters = plainLetters.get(character);
  if (!letters) {
    letters = Array.from(stripAccents(character), (letter) => letter.codePointAt(0) ?? 0);
    plainLetters.set(character, letters);
  }
  return letters;
}

function stripAccents(text: string): string {
  const plain = text.normalize('NFD').replace(ACCENTS, '').normalize('NFC');
  return plain.replace(/[æœþøłđðħı]/g, (letter) => UNDIVIDED[letter] ?? letter);
}

export function mayBeMistyped(plain: string): boolean {
  return MAY_BE_MISTYPED.test(plain);
}

/** How many letters are wrong, missing, extra or swapped. Exact up to two. */
export function slipsBetween(typed: string, word: string): number {
  const edits = distance(typed, word);
  // A swap is two edits.
  if (edits < 2 || edits > 4) return edits;
  const afterSwap = (swapped: string): number =>
    edits === 4 && swapsOf(swapped).includes(word) ? 1 : distance(swapped, word);
  return Math.min(edits, ...swapsOf(typed).map((swapped) => 1 + afterSwap(swapped)));
}

function swapsOf(word: string): string[] {
  const letters = Array.from(word);
  return letters.slice(1).map((letter, at) => letters.toSpliced(at, 2, letter, letters[at] ?? '').join(''));
}
