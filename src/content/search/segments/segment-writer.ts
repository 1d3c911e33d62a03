import { usualMark } from '../analysis/marks.js';
import type { PostingList } from './posting-list.js';
import { Segment } from './segment.js';

const LONGEST_VARINT = 5;
const LARGEST_TOTAL = 2 ** 31 - 1;

/** Writes the format that `segment.ts` describes. Terms must come in order. */
export class SegmentWriter {
  private bytes: Buffer;
  private length = 0;
  private readonly starts: number[] = [];

  constructor(expectedBytes: number) {
    this.bytes = Buffer.allocUnsafeSlow(expectedBytes);
  }

  /** The term is that part of `source`. It is left out if it has no postings. */
  add(source: Uint8Array, start: number, end: number, list: PostingList): void {
    if (list.length === 0) return;
    this.reserve(end - start + 3 * LONGEST_VARINT * (list.length + 1));
    const { bytes } = this;
    this.starts.push(this.length);
    let at = writeVarint(bytes, this.length, end - start);
    for (let from = start; from < end; from++) bytes[at++] = source[from] ?? 0;

    // The postings go behind room for the two numbers before them, which are only known afterwards.
    const { pages, counts, marks } = list;
    const first = at + 2 * LONGEST_VARINT;
    let last = first;
    let total = 0;
    for (let nth = 0, before = 0; nth < list.length; nth++) {
      const key = pages[nth] ?? 0;
      const count = counts[nth] ?? 0;
      const hasMark = marks[nth] !== usualMark(count);
      const hasCount = hasMark || count !== 1;
      last = writeVarint(bytes, last, 2 * (key - before) + (hasCount ? 1 : 0));
      if (hasCount) last = writeVarint(bytes, last, 2 * count + (hasMark ? 1 : 0));
      if (hasMark) last = writeVarint(bytes, last, marks[nth] ?? 0);
      total += count || 1;
      before = key;
    }
    at = writeVarint(bytes, writeVarint(bytes, at, Math.min(total, LARGEST_TOTAL)), last - first);
    for (let from = first; from < last; from++) bytes[at++] = bytes[from] ?? 0;
    this.length = at;
  }

  finish(): Segment {
    // A copy, so that the room to spare is freed.
    const bytes = Buffer.allocUnsafeSlow(this.length);
    this.bytes.copy(bytes);
    return new Segment(bytes, new Uint32Array(this.starts));
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const { bytes } = this;
    bytes.copy((this.bytes = Buffer.allocUnsafeSlow(Math.ceil(1.25 * (this.length + more)))));
  }
}

/** Gives where it ends. */
function writeVarint(bytes: Buffer, start: number, value: number): number {
  let at = start;
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes[at++] = rest | 0x80;
  bytes[at] = rest;
  return at + 1;
}
