import { textOf } from '../../../foundation/base/code-units.js';
import { forEachInSteps, sortedInSteps, type Steps } from '../../../foundation/base/steps.js';
import { PostingList } from '../segments/posting-list.js';
import { SegmentWriter } from '../segments/segment-writer.js';
import { headOf, Segment } from '../segments/segment.js';
import { markOf, usualMark } from './marks.js';
import { lengthTerm } from './terms.js';
import type { Tokenizer } from './tokenizer.js';
import { WordTable } from './word-table.js';

// The columns in which words are counted. Each place has one more.
const [WRITTEN, SEEN, FIRST_PLACE] = [0, 1, 2];
const WORDS_PER_STEP = 4096;
const BYTES_PER_RECORD = 6;

/** A page's texts, ready to be split into words. */
export interface PageTexts {
  readonly written: string;
  readonly seen: string;
  /** Its title, id and the like, each with the bits that a mark has for it. */
  readonly places: readonly (readonly [bits: number, text: string])[];
}

/** A term as a part of the bytes of all terms. */
interface Term {
  readonly start: number;
  readonly end: number;
  readonly count: number;
  readonly mark: number;
  head: number;
}

/** Collects the terms of one page, each once, and packs them as a segment. */
export class EntryTerms {
  /** Encoded together at the end, since a call for each term would cost more than all the rest. */
  private text = '';
  private byteLength = 0;
  private readonly terms: Term[] = [];

  add(term: string, count: number, mark = usualMark(count)): void {
    const start = this.byteLength;
    this.text += term;
    this.terms.push({ start, end: (this.byteLength += Buffer.byteLength(term)), count, mark, head: 0 });
  }

  /** Adds the words of the texts, and the term for their number. */
  *addWords(tokenizer: Tokenizer, { written, seen, places }: PageTexts): Steps<void> {
    const texts = [written, seen, ...places.map(([, text]) => text)];
    const table = new WordTable(texts.length);
    for (const [column, text] of texts.entries()) yield* tokenizer.countInto(table, column, text);
    for (const row of tokenizer.rowsIgnored(table))
      texts.forEach((_text, column) => table.set(row, column, 0));

    const [bits, lengths] = [places.map(([own]) => own), { written: 0, seen: 0 }];
    for (let from = 0; from < table.size; from += WORDS_PER_STEP) {
      this.addRows(table, from, Math.min(from + WORDS_PER_STEP, table.size), bits, lengths);
      yield;
    }
    // A length is never 0, which would mean that the page is absent.
    this.add(lengthTerm(), Math.max(lengths.written, 1), markOf(Math.max(lengths.seen, 1), 0));
  }

  /** Adds those terms of a packed entry that pass the test. */
  *addFrom(packed: Buffer, test: (term: string) => boolean): Steps<void> {
    const segment = yield* Segment.of(packed);
    const [list, filter] = [new PostingList(), { homes: Int32Array.of(segment.id), mask: Uint8Array.of(1) }];
    yield* forEachInSteps(Array(segment.size).keys(), (place) => {
      list.length = 0;
      segment.read(place, filter, list);
      if (test(segment.termAt(place))) this.add(segment.termAt(place), list.counts[0] ?? 0, list.marks[0]);
    });
  }

  *pack(): Steps<Buffer> {
    const bytes = Buffer.from(this.text);
    yield* forEachInSteps(this.terms, (term) => (term.head = headOf(bytes, term.start, term.end)));
    const sorted = yield* sortedInSteps(
      this.terms,
      (a, b) => a.head - b.head || (isBefore(bytes, a, b) ? -1 : 1),
    );
    const writer = new SegmentWriter(bytes.length + BYTES_PER_RECORD * sorted.length);
    const list = new PostingList();
    list.reserve(1);
    list.length = 1;
    yield* forEachInSteps(sorted, ({ start, end, count, mark }) => {
      list.counts[0] = count;
      list.marks[0] = mark;
      writer.add(bytes, start, end, list);
    });
    return writer.finish().bytes;
  }

  private addRows(
    table: WordTable,
    from: number,
    to: number,
    bits: readonly number[],
    lengths: { written: number; seen: number },
  ): void {
    const { units } = table;
    this.text += textOf(units.subarray(table.startOf(from), table.endOf(to - 1)));
    for (let row = from; row < to; row++) {
      const start = this.byteLength;
      for (let at = table.startOf(row), end = table.endOf(row); at < end; at++)
        this.byteLength += utf8LengthOf(units[at] ?? 0);
      let places = 0;
      for (let nth = 0; nth < bits.length; nth++)
        if (table.get(row, FIRST_PLACE + nth) > 0) places |= bits[nth] ?? 0;
      const count = table.get(row, WRITTEN);
      const mark = markOf(table.get(row, SEEN), places);
      if (count > 0 || mark > 0) this.terms.push({ start, end: this.byteLength, count, mark, head: 0 });
      lengths.written += count;
      lengths.seen += table.get(row, SEEN);
    }
  }
}

/** Each half of a surrogate pair counts two of its four bytes. */
function utf8LengthOf(unit: number): number {
  if (unit < 0x80) return 1;
  return unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3;
}

function isBefore(bytes: Buffer, a: Term, b: Term): boolean {
  let inA = a.start;
  let inB = b.start;
  for (; inA < a.end && inB < b.end; inA++, inB++)
    if (bytes[inA] !== bytes[inB]) return (bytes[inA] ?? 0) < (bytes[inB] ?? 0);
  return inB < b.end;
}
