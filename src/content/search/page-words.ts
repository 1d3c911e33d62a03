import { textOf } from '../../foundation/base/code-units.js';
import type { Steps } from '../../foundation/base/steps.js';
import { MARK, markOf, SEEN_LENGTH, UNWRITTEN } from './marks.js';
import { lengthTerm } from './terms.js';
import type { Tokenizer } from './tokenizer.js';
import { WordTable } from './word-table.js';

// The table's columns. Each place has one more.
const [WRITTEN, SEEN, FIRST_PLACE] = [0, 1, 2];
const [SPACE, ZERO] = [0x20, 0x30];

/** A page's texts, ready to be split into words. */
export interface PageTexts {
  readonly written: string;
  readonly seen: string;
  /** Its title, id and the like, each with the bits that a mark has for it. */
  readonly places: readonly (readonly [bits: number, text: string])[];
}

/** The terms of a page's words, their marks and the two lengths, in the form of `packTerms`. */
export function* wordTermsOf(tokenizer: Tokenizer, { written, seen, places }: PageTexts): Steps<string> {
  const texts = [written, seen, ...places.map(([, text]) => text)];
  const table = new WordTable(texts.length);
  for (const [column, text] of texts.entries()) yield* tokenizer.countInto(table, column, text);
  for (const row of tokenizer.rowsIgnored(table)) texts.forEach((_text, column) => table.set(row, column, 0));

  const bits = places.map(([own]) => own);
  const lengths = { written: 0, seen: 0 };
  const pieces: string[] = [];
  for (let row = 0; row < table.size;) {
    const packer = new Packer(table);
    for (; row < table.size && packer.hasRoom; row++) {
      packer.addWord(row, bits);
      lengths.written += table.get(row, WRITTEN);
      lengths.seen += table.get(row, SEEN);
    }
    pieces.push(packer.text);
    yield;
  }
  // A length is never 0, which would mean that the page is absent.
  return `${pieces.join('')}${lengthTerm()} ${Math.max(lengths.written, 1)} ${SEEN_LENGTH} ${Math.max(lengths.seen, 1)}`;
}

// A word has up to 200 units, and makes up to two terms.
const ROOM_FOR_WORD = 512;
const output = new Uint16Array(2 ** 14);

/** Writes terms and counts, each followed by a space. All packers share their memory, so use one within one step. */
class Packer {
  private length = 0;

  constructor(private readonly table: WordTable) {}

  get hasRoom(): boolean {
    return this.length + ROOM_FOR_WORD <= output.length;
  }

  get text(): string {
    return textOf(output.subarray(0, this.length));
  }

  addWord(row: number, bits: readonly number[]): void {
    const { table } = this;
    const written = table.get(row, WRITTEN);
    const seen = table.get(row, SEEN);
    let places = 0;
    for (let at = 0; at < bits.length; at++)
      if (table.get(row, FIRST_PLACE + at) > 0) places |= bits[at] ?? 0;
    if (written > 0) this.addTerm('', row, '', written);
    if (seen === written && places === 0) return;
    if (written === 0) this.addTerm(UNWRITTEN, row, '', 1);
    this.addTerm('', row, MARK, markOf(seen, places));
  }

  private addTerm(prefix: string, row: number, suffix: string, count: number): void {
    const { table } = this;
    let { length } = this;
    for (let at = 0; at < prefix.length; at++) output[length++] = prefix.charCodeAt(at);
    for (let at = table.startOf(row), end = table.endOf(row); at < end; at++)
      output[length++] = table.units[at] ?? 0;
    for (let at = 0; at < suffix.length; at++) output[length++] = suffix.charCodeAt(at);
    output[length] = SPACE;
    for (let rest = count; rest > 0; rest = (rest / 10) | 0) length++;
    for (let rest = count, at = length; rest > 0; rest = (rest / 10) | 0) output[at--] = ZERO + (rest % 10);
    output[length + 1] = SPACE;
    this.length = length + 2;
  }
}
