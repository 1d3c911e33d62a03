import { partitionPoint } from '../../foundation/base/lists.js';

/** Pages with the same segment number share a row of postings. Changing this needs a migration. */
export const SEGMENT_SIZE = 1024;

const LONGEST_POSTING = 7;
const NO_BYTES = new Uint8Array();

export function segmentOf(pageKey: number): number {
  return Math.floor(pageKey / SEGMENT_SIZE);
}

/** The pages that have one term, by rising key, and how often each has it. */
export interface Postings {
  readonly pages: Int32Array;
  readonly counts: Int32Array;
}

export interface Block {
  readonly segment: number;
  /** Pairs of variable-length integers: a page's offset in the segment, then its count. */
  readonly postings: Uint8Array;
}

/** Takes the blocks of one term in rising order of segment. */
export function decodeBlocks(blocks: readonly Block[]): Postings {
  // Each integer ends with its only byte below 0x80.
  let integers = 0;
  for (const { postings } of blocks)
    for (let at = 0; at < postings.length; at++) integers += (~(postings[at] ?? 0) >> 7) & 1;
  const { pages, counts } = roomFor(integers >> 1);
  let length = 0;
  for (const { segment, postings } of blocks)
    length = decodeInto(pages, counts, length, segment * SEGMENT_SIZE, postings);
  return { pages, counts };
}

function roomFor(length: number): Postings {
  const both = new Int32Array(2 * length);
  return { pages: both.subarray(0, length), counts: both.subarray(length) };
}

function decodeInto(
  pages: Int32Array,
  counts: Int32Array,
  start: number,
  base: number,
  block: Uint8Array,
): number {
  let length = start;
  for (let at = 0; at < block.length; at = afterPosting(block, at)) {
    pages[length] = base + offsetAt(block, at);
    counts[length++] = countAt(block, at);
  }
  return length;
}

/** Adds up the blocks of any number of terms, in any order. */
export function sumBlocks(blocks: readonly Block[]): Postings {
  const sums = new Int32Array(
    blocks.reduce((most, block) => Math.max(most, block.segment + 1), 0) * SEGMENT_SIZE,
  );
  for (const { segment, postings } of blocks) {
    const base = segment * SEGMENT_SIZE;
    forEachPosting(postings, (offset, count) => (sums[base + offset] = (sums[base + offset] ?? 0) + count));
  }
  const pages = sums.map((sum, key) => (sum > 0 ? key : -1)).filter((key) => key >= 0);
  return { pages, counts: sums.filter((sum) => sum > 0) };
}

export const NO_POSTINGS: Postings = decodeBlocks([]);

/** With pages' new counts, of which the last for each page holds. A count of 0 removes the page. */
export function withCounts(
  { pages, counts }: Postings,
  all: readonly { readonly key: number; readonly count: number }[],
): Postings {
  const changes = new Map(all.map(({ key, count }) => [key, count]));
  const now = roomFor(pages.length + changes.size);
  let [length, at] = [0, 0];
  const copyUntil = (end: number): void => {
    now.pages.set(pages.subarray(at, end), length);
    now.counts.set(counts.subarray(at, end), length);
    length += end - at;
    at = end;
  };
  for (const [key, count] of [...changes].sort(([a], [b]) => a - b)) {
    copyUntil(partitionPoint(pages, (each) => each >= key));
    if (pages[at] === key) at++;
    if (count === 0) continue;
    now.pages[length] = key;
    now.counts[length++] = count;
  }
  copyUntil(pages.length);
  return { pages: now.pages.subarray(0, length), counts: now.counts.subarray(0, length) };
}

/** `changes` alternates page keys, in rising order, and their new counts. A count of 0 removes the page. */
export function updateBlock(block: Uint8Array | undefined, changes: readonly number[]): Buffer {
  const old = block ?? NO_BYTES;
  const bytes = Buffer.allocUnsafe(old.length + (changes.length / 2) * LONGEST_POSTING);
  let length = 0;
  let at = 0;
  // The postings between the changes are copied as they are.
  const copyUntil = (end: number): void => {
    if (end > at) bytes.set(old.subarray(at, end), length);
    length += end - at;
    at = end;
  };
  for (let next = 0; next < changes.length; next += 2) {
    const offset = (changes[next] ?? 0) % SEGMENT_SIZE;
    const count = changes[next + 1] ?? 0;
    let end = at;
    while (end < old.length && offsetAt(old, end) < offset) end = afterPosting(old, end);
    copyUntil(end);
    if (at < old.length && offsetAt(old, at) === offset) at = afterPosting(old, at);
    if (count > 0) length = writeInteger(bytes, writeInteger(bytes, length, offset), count);
  }
  copyUntil(old.length);
  return bytes.subarray(0, length);
}

/** An offset has at most two bytes. */
function offsetAt(block: Uint8Array, at: number): number {
  const first = block[at] ?? 0;
  return first < 0x80 ? first : (first & 0x7f) | ((block[at + 1] ?? 0) << 7);
}

function afterPosting(block: Uint8Array, start: number): number {
  let at = start + ((block[start] ?? 0) < 0x80 ? 1 : 2);
  while ((block[at] ?? 0) >= 0x80) at++;
  return at + 1;
}

function countAt(block: Uint8Array, start: number): number {
  let count = 0;
  for (let at = start + ((block[start] ?? 0) < 0x80 ? 1 : 2), shift = 0; ; shift += 7) {
    const byte = block[at++] ?? 0;
    count |= (byte & 0x7f) << shift;
    if (byte < 0x80) return count;
  }
}

/** The sum of the counts of the pages for whose keys `isAmong` is above 0. */
export function sumWithin({ segment, postings }: Block, isAmong: Uint8Array): number {
  const base = segment * SEGMENT_SIZE;
  let sum = 0;
  // A histogram passes millions of postings through here, so this decodes in one pass.
  for (let at = 0; at < postings.length;) {
    const start = at;
    let offset = postings[at++] ?? 0;
    if (offset >= 0x80) offset = (offset & 0x7f) | ((postings[at++] ?? 0) << 7);
    let count = postings[at++] ?? 0;
    if (count >= 0x80) {
      count = countAt(postings, start);
      at = afterPosting(postings, start);
    }
    // All ones or all zeros, since a branch on scattered hidden pages would often be mispredicted.
    if (base + offset < isAmong.length) sum += count & (-(isAmong[base + offset] ?? 0) >> 31);
  }
  return sum;
}

function forEachPosting(block: Uint8Array, visit: (offset: number, count: number) => void): void {
  for (let at = 0; at < block.length; at = afterPosting(block, at))
    visit(offsetAt(block, at), countAt(block, at));
}

/** Gives the place after it. */
function writeInteger(bytes: Uint8Array, start: number, value: number): number {
  let at = start;
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes[at++] = (rest & 0x7f) | 0x80;
  bytes[at] = rest;
  return at + 1;
}
