import { OTHER_WIDTHS } from '../analysis/width.js';
import { AS_CHARACTERS, type Encoding } from './occurrences.js';

/** What else folds to these, besides their capitals. Sections end with a line break. */
const ALSO: Readonly<Record<string, readonly string[]>> = { ' ': ['\n'], σ: ['ς'], μ: ['µ'] };
/** The same for spellings that are rare, and that make a pattern slower. */
const RARELY: Readonly<Record<string, readonly string[]>> = { ss: ['ß', 'ẞ'], i: ['İ', 'i\u0307'], s: ['ſ'] };
const RARE_STARTS = ['\x9f', '\x9e', '\xc4', '\xcc', '\xc5\xbf', '\xef\xbc', '\xef\xbd', '\xef\xbe'];

/** For UTF-8 with one character for each byte, in which `mayHaveRareSpellings` finds none. */
export const USUAL_UTF8: Encoding = {
  flags: '',
  sourceOf: (stem) => Array.from(stem, inAnyCase).join(''),
  joinsAt,
};

export const ANY_UTF8: Encoding = {
  flags: '',
  sourceOf: (stem) => stem.replace(/ss|./gsu, withRareSpellings),
  joinsAt,
};

export function mayHaveRareSpellings(raw: string): boolean {
  return RARE_STARTS.some((bytes) => raw.includes(bytes));
}

function withRareSpellings(letters: string): string {
  const usual = letters === 'ss' ? withRareSpellings('s').repeat(2) : inAnyCase(letters);
  const rare = [...(RARELY[letters] ?? []), ...(OTHER_WIDTHS.get(letters) ?? [])].map(bytesOf);
  return rare.length > 0 ? `(?:${rare.join('|')}|${usual})` : usual;
}

function inAnyCase(character: string): string {
  const capital = character.toUpperCase();
  if (/[a-z]/.test(character)) return `[${character}${capital}]`;
  const isOther = capital !== character && capital.length === character.length;
  return `(?:${[character, ...(isOther ? [capital] : []), ...(ALSO[character] ?? [])].map(bytesOf).join('|')})`;
}

function bytesOf(text: string): string {
  return Buffer.from(text).toString('hex').replace(/../g, '\\x$&');
}

function joinsAt(raw: string, at: number): boolean {
  if (isAsciiGap(raw.charCodeAt(at - 1)) || isAsciiGap(raw.charCodeAt(at))) return false;
  const decoded = (start: number, end: number): string =>
    Buffer.from(raw.slice(start, end), 'latin1').toString();
  const before = decoded(Math.max(at - 4, 0), at);
  return AS_CHARACTERS.joinsAt(before + decoded(at, at + 4), before.length);
}

/** Blanks and the commonest punctuation. */
function isAsciiGap(byte: number): boolean {
  return byte < 0x30;
}
