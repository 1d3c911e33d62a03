import type { Steps } from '../../../foundation/base/steps.js';
import { usualMark } from '../analysis/marks.js';
import type { PostingList } from './posting-list.js';

// A segment is a series of records, one for each term, in the order of the terms' UTF-8 bytes:
//
//   record:  termLength term total postingsLength posting...
//   posting: (2 * keyGap + hasCount) [(2 * count + hasMark) [mark]]
//
// Numbers are varints, as in Protocol Buffers. `keyGap` is the distance to the key before, or to 0. A missing count
// is 1, and a missing mark is the usual one for its count. `total` adds up the counts, each taken as at least 1.

const TERMS_PER_STEP = 16_384;
const MARK_OF_ONE = usualMark(1);

/** Which postings to read. */
export interface Filter {
  /** By key: the `id` of the segment that has the page's newest entry. Other segments' postings for it are outdated. */
  readonly homes: Int32Array;
  /** By key: above 0 for the pages that are wanted. */
  readonly mask: Uint8Array;
}

let lastId = 0;

/** An immutable inverted index over some pages. A page's entry is a segment too, with one page. */
export class Segment {
  readonly id = ++lastId;
  /** Where the last varint that was read ends. */
  private end = 0;

  /** `starts` has the offset of each record. `firstKey` is added to every key, since an entry has its page at 0. */
  constructor(
    readonly bytes: Buffer,
    private readonly starts: Uint32Array,
    private readonly firstKey = 0,
  ) {}

  static *of(bytes: Buffer, firstKey = 0): Steps<Segment> {
    const reader = new Segment(bytes, new Uint32Array(0));
    const starts: number[] = [];
    for (let at = 0; at < bytes.length;) {
      if (starts.push(at) % TERMS_PER_STEP === 0) yield;
      reader.varintAt(reader.varintAt(at) + reader.end);
      at = reader.varintAt(reader.end) + reader.end;
    }
    return new Segment(bytes, new Uint32Array(starts), firstKey);
  }

  /** The number of terms. The methods below name a term by its place among them. */
  get size(): number {
    return this.starts.length;
  }

  termStart(place: number): number {
    this.varintAt(this.starts[place] ?? 0);
    return this.end;
  }

  termEnd(place: number): number {
    return this.varintAt(this.starts[place] ?? 0) + this.end;
  }

  /** Without its first `skip` bytes. */
  termAt(place: number, skip = 0): string {
    return this.bytes.toString('utf8', this.termStart(place) + skip, this.termEnd(place));
  }

  /** Outdated postings count too, so this is only an upper bound on how often the term occurs. */
  totalAt(place: number): number {
    return this.varintAt(this.termEnd(place));
  }

  /** -1 if the segment lacks the term. */
  find(term: Uint8Array): number {
    const place = this.firstFrom(term);
    return place < this.size && this.compare(place, term, 0, term.length) === 0 ? place : -1;
  }

  /** The place of the first term that is not below `term`. */
  firstFrom(term: Uint8Array): number {
    let [low, high] = [0, this.size];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.compare(middle, term, 0, term.length) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** With that part of `other`. */
  startsWith(place: number, other: Uint8Array, start = 0, end = other.length): boolean {
    if (place >= this.size || this.varintAt(this.starts[place] ?? 0) < end - start) return false;
    return hasAt(this.bytes, this.end, other, start, end);
  }

  /** After its first `skip` bytes. With `isLast`, only at its end. */
  includes(place: number, part: Uint8Array, skip = 0, isLast = false): boolean {
    const last = this.termEnd(place) - part.length;
    const first = Math.max(this.end + skip, isLast ? last : 0);
    for (let at = first; at <= last; at++) if (hasAt(this.bytes, at, part, 0, part.length)) return true;
    return false;
  }

  /** Below 0 if the term comes before that part of `other`, and 0 if they are equal. */
  compare(place: number, other: Uint8Array, start: number, end: number): number {
    const length = this.varintAt(this.starts[place] ?? 0);
    const { bytes, end: own } = this;
    const shared = Math.min(length, end - start);
    for (let at = 0; at < shared; at++) {
      const difference = (bytes[own + at] ?? 0) - (other[start + at] ?? 0);
      if (difference !== 0) return difference;
    }
    return length - (end - start);
  }

  /** Appends the term's postings to `list`. Most of a large search's time is spent here. */
  read(place: number, { homes, mask }: Filter, list: PostingList): void {
    this.totalAt(place);
    const postingsLength = this.varintAt(this.end);
    const { bytes, id } = this;
    const keyLimit = Math.min(homes.length, mask.length);
    list.reserve(Math.min(postingsLength, keyLimit));
    const { pages, counts, marks } = list;
    let { length } = list;
    for (let at = this.end, end = at + postingsLength, key = this.firstKey; at < end;) {
      let code = bytes[at++] ?? 0;
      if (code > 0x7f) {
        code = this.varintAt(at - 1);
        at = this.end;
      }
      key += code >> 1;
      if (key >= keyLimit) break;
      let count = 1;
      let mark = MARK_OF_ONE;
      if (code & 1) {
        code = bytes[at++] ?? 0;
        if (code > 0x7f) {
          code = this.varintAt(at - 1);
          at = this.end;
        }
        count = code >> 1;
        mark = count * MARK_OF_ONE;
        if (code & 1) {
          mark = this.varintAt(at);
          at = this.end;
        }
      }
      if (homes[key] !== id || mask[key] === 0) continue;
      pages[length] = key;
      counts[length] = count;
      marks[length++] = mark;
    }
    list.length = length;
  }

  private varintAt(start: number): number {
    const { bytes } = this;
    let at = start;
    let byte = bytes[at++] ?? 0;
    let value = byte & 0x7f;
    for (let shift = 7; byte > 0x7f; shift += 7) value |= ((byte = bytes[at++] ?? 0) & 0x7f) << shift;
    this.end = at;
    return value;
  }
}

function hasAt(bytes: Uint8Array, offset: number, other: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[offset + at - start] !== other[at]) return false;
  return true;
}

/** A term's first three bytes as a number, which decides most comparisons. */
export function headOf(bytes: Uint8Array, start: number, end: number): number {
  let head = 0;
  for (let at = start; at < start + 3; at++) head = (head << 8) | (at < end ? (bytes[at] ?? 0) : 0);
  return head;
}
