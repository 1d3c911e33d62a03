import { copyUnits } from '../../../foundation/base/code-units.js';
import { sha256 } from '../../../foundation/base/secrets.js';
import type { Steps } from '../../../foundation/base/steps.js';
import { foldCase, isLongerThan, truncate } from '../../../foundation/base/text.js';
import { foldWidth } from './width.js';
import { hashedOn, WordTable } from './word-table.js';

const SCRIPTS = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar'];

/** A letter of a script whose words are not set apart by spaces. Each counts as a word; a run is a phrase. */
export const SPACELESS = `[[${SCRIPTS.map((script) => `\\p{sc=${script}}`).join('')}ーｰﾞﾟ]&&[\\p{L}\\p{N}]]`;
export const WORD_CHARACTER = `[[\\p{L}\\p{N}\\p{M}]--${SPACELESS}]`;
/** Bounded, because the engine keeps a stack entry for each character that such a class repeats over. */
export const SPACED_WORD = `${WORD_CHARACTER}{1,50000}`;

/** The soft hyphen and the word joiner. They only guide line breaking, and so split no word. */
const INVISIBLE = '\\u00ad\\u2060';
const INVISIBLES = new RegExp(`[${INVISIBLE}]`, 'g');

const WORD = new RegExp(`${SPACED_WORD}|${SPACELESS}\\p{M}{0,30}`, 'gv');
const MAX_WORD_LENGTH = 100;
const CHARACTERS_PER_STEP = 16_384;
/** A narrow voicing mark belongs to the letter before it. */
const WORD_BOUNDARY = new RegExp(`[[^\\p{L}\\p{N}\\p{M}${INVISIBLE}][${SPACELESS}--[ﾞﾟ]]]`, 'gv');

export function withoutInvisibles(text: string): string {
  return text.replace(INVISIBLES, '');
}

/** The form in which pages and queries are compared. */
export function searchForm(text: string): string {
  return foldCase(foldWidth(withoutInvisibles(text)));
}

const ONE_SPACELESS = new RegExp(`^${SPACELESS}`, 'v');

export function isSpaceless(word: string): boolean {
  return ONE_SPACELESS.test(word);
}

/** Every word of a text, with its case folded. */
export function wordsOf(text: string): string[] {
  return (searchForm(text).match(WORD) ?? []).map(fitWord);
}

/** A word too long for an index key keeps its start and a digest of the whole, so it can still be found. */
export function fitWord(word: string): string {
  if (!isLongerThan(word, MAX_WORD_LENGTH)) return word;
  return `${truncate(word, MAX_WORD_LENGTH - 17)}~${sha256(word).slice(0, 16)}`;
}

// What a UTF-16 unit is to `countWords`, unless it is a letter that folds to one unit: then it is that unit.
const [UNKNOWN, BETWEEN, UNUSUAL] = [0, 1, 2];
const IN_WORD = new RegExp(WORD_CHARACTER, 'v');
const DEPENDS_ON_NEIGHBOURS = new RegExp(`${SPACELESS}|\\p{Cs}|\\p{M}`, 'v');
const folded = new Uint16Array(2 ** 16);
const scratch = new Uint16Array(2 * CHARACTERS_PER_STEP);

function formOf(unit: number): number {
  const known = folded[unit] ?? UNKNOWN;
  if (known !== UNKNOWN) return known;
  const form = searchForm(String.fromCharCode(unit));
  if (form.length !== 1 || DEPENDS_ON_NEIGHBOURS.test(form)) return (folded[unit] = UNUSUAL);
  return (folded[unit] = IN_WORD.test(form) ? form.charCodeAt(0) : BETWEEN);
}

/** Adds 1 for each of `wordsOf(text)`. Only stretches with an unusual character need that function itself. */
function countWords(text: string, table: WordTable, column: number): void {
  const countSlowly = (stretch: string): void => {
    for (const word of wordsOf(stretch)) table.add(table.rowOfWord(word), column, 1);
  };
  if (text.length >= scratch.length) return countSlowly(text);
  copyUnits(text, scratch);
  scratch[text.length] = 0;
  for (let at = 0; (at = countUsualWords(at, text.length, table, column)) < text.length;) {
    let end = at;
    while (formOf(scratch[end] ?? 0) !== BETWEEN) end++;
    // With the character before, since a combining mark may join that.
    countSlowly(text.slice(Math.max(at - 1, 0), end));
    at = end;
  }
}

/** Counts in `scratch`, and gives where it stopped: at the end, or at a word that it cannot do. */
function countUsualWords(from: number, end: number, table: WordTable, column: number): number {
  const units = scratch;
  const forms = folded;
  let start = from;
  let hash = 0;
  for (let at = from; at <= end; at++) {
    const unit = units[at] ?? 0;
    let form = forms[unit] ?? 0;
    if (form <= UNUSUAL && form !== BETWEEN && (form = formOf(unit)) === UNUSUAL) return start;
    if (form !== BETWEEN) {
      hash = hashedOn(hash, (units[at] = form));
      continue;
    }
    if (at - start > MAX_WORD_LENGTH) return start;
    if (at > start) table.add(table.rowOf(units, start, at, hash), column, 1);
    start = at + 1;
    hash = 0;
  }
  return end;
}

/** Splits page text into the words that are worth indexing. */
export class Tokenizer {
  private readonly stopWords: ReadonlySet<string>;

  constructor(stopWords: readonly string[]) {
    this.stopWords = new Set([...stopWords.map(searchForm), ...Array.from('abcdefghijklmnopqrstuvwxyz')]);
  }

  /** Stop words and single Latin letters. */
  ignores(word: string): boolean {
    return this.stopWords.has(word);
  }

  /** Counts the words that it ignores as well. `rowsIgnored` finds them. */
  *countInto(table: WordTable, column: number, text: string): Steps<void> {
    for (let start = 0; start < text.length;) {
      WORD_BOUNDARY.lastIndex = start + CHARACTERS_PER_STEP;
      const end = WORD_BOUNDARY.exec(text)?.index ?? text.length;
      countWords(text.slice(start, end), table, column);
      start = end;
      yield;
    }
  }

  rowsIgnored(table: WordTable): number[] {
    return Array.from(this.stopWords, (word) => table.rowOfWord(word));
  }
}
