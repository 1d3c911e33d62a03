import { partitionPoint } from '../../../foundation/base/lists.js';
import { forEachInSteps, type Steps } from '../../../foundation/base/steps.js';

/** A stretch of a text: bytes of its own, or where they stand in its base. */
export type Piece = Buffer | { readonly start: number; readonly length: number };

/** The shortest stretch that is looked for in the base. */
const BLOCK = 16;
const BYTES_PER_STEP = 2 ** 16;
const COMPARED_AT_ONCE = 1024;
const PIECES_PER_STEP = 2048;
/** Two numbers of up to 35 bits. */
const LONGEST_HEAD = 10;

/** How to make `text` from `base`. */
export function* piecesOf(text: Buffer, base: Buffer): Steps<Piece[]> {
  const start = equalLength(text, 0, base, 0);
  let end = 0;
  const most = Math.min(text.length, base.length) - start;
  while (end + COMPARED_AT_ONCE <= most && endsAlike(text, base, end, COMPARED_AT_ONCE))
    end += COMPARED_AT_ONCE;
  while (end < most && text[text.length - 1 - end] === base[base.length - 1 - end]) end++;
  const between = yield* matched(
    text.subarray(start, text.length - end),
    base.subarray(0, base.length - end),
    start,
  );
  return [{ start: 0, length: start }, ...between, { start: base.length - end, length: end }].filter(
    ({ length }) => length > 0,
  );
}

/** Looks in `base` from `from` on, by a hash of each of its blocks. */
function* matched(text: Buffer, base: Buffer, from: number): Steps<Piece[]> {
  if (text.length < BLOCK || base.length - from < BLOCK) return [text];
  const bits = Math.ceil(Math.log2((base.length - from) / BLOCK)) + 1;
  const starts = new Int32Array(2 ** bits).fill(-1);
  for (let at = from, count = 1; at + BLOCK <= base.length; at += BLOCK, count++) {
    const slot = hashAt(base, at) >>> (32 - bits);
    // The first of equal blocks has the longest run after it.
    if (starts[slot] === -1) starts[slot] = at;
    if (count % BYTES_PER_STEP === 0) yield;
  }
  const pieces: Piece[] = [];
  let done = 0;
  for (let at = 0, count = 1; at + BLOCK <= text.length; count++) {
    if (count % BYTES_PER_STEP === 0) yield;
    let start = starts[hashAt(text, at) >>> (32 - bits)] ?? -1;
    let length = start < 0 || base[start] !== text[at] ? 0 : equalLength(text, at, base, start);
    if (length < BLOCK) {
      at++;
      continue;
    }
    for (; at > done && start > 0 && text[at - 1] === base[start - 1]; at--, start--) length++;
    pieces.push(text.subarray(done, at), { start, length });
    done = at += length;
  }
  return [...pieces, text.subarray(done)];
}

function hashAt(bytes: Buffer, start: number): number {
  let hash = 0;
  for (let at = start; at < start + BLOCK; at += 4)
    hash = Math.imul(hash ^ (hash >>> 15) ^ bytes.readInt32LE(at), 0x9e3779b1);
  return hash;
}

function equalLength(a: Buffer, inA: number, b: Buffer, inB: number): number {
  const most = Math.min(a.length - inA, b.length - inB);
  let length = 0;
  while (length < Math.min(most, BLOCK) && a[inA + length] === b[inB + length]) length++;
  if (length < BLOCK) return length;
  for (let end; (end = length + COMPARED_AT_ONCE) <= most; length = end)
    if (a.compare(b, inB + length, inB + end, inA + length, inA + end) !== 0) break;
  while (length < most && a[inA + length] === b[inB + length]) length++;
  return length;
}

/** Whether the `length` bytes before the last `skipped` are the same. */
function endsAlike(a: Buffer, b: Buffer, skipped: number, length: number): boolean {
  const [endA, endB] = [a.length - skipped, b.length - skipped];
  return a.compare(b, endB - length, endB, endA - length, endA) === 0;
}

/** The same text in pieces of its base's own base. So a chain of any length copies the text only once. */
export function* through(pieces: readonly Piece[], ofBase: readonly Piece[]): Steps<Piece[]> {
  let total = 0;
  const ends = ofBase.map(({ length }) => (total += length));
  const result: Piece[] = [];
  yield* forEachInSteps(pieces, (piece) => {
    if (Buffer.isBuffer(piece)) return void result.push(piece);
    const end = piece.start + piece.length;
    if (end > total) throw new Error('it needs more than its base has');
    for (
      let at = partitionPoint(ends, (each) => each > piece.start), start = piece.start;
      start < end;
      at++
    ) {
      const source = ofBase[at] as Piece;
      const offset = start - ((ends[at] ?? 0) - source.length);
      const length = Math.min(source.length - offset, end - start);
      result.push(
        Buffer.isBuffer(source)
          ? source.subarray(offset, offset + length)
          : { start: source.start + offset, length },
      );
      start += length;
    }
  });
  return result;
}

/** Each piece has a number for its length and kind, then its bytes or its start. Numbers take 7 bits of each byte. */
export function* encodePieces(pieces: readonly Piece[]): Steps<Buffer> {
  const bytes = Buffer.allocUnsafe(
    pieces.reduce((sum, piece) => sum + LONGEST_HEAD + (Buffer.isBuffer(piece) ? piece.length : 0), 0),
  );
  let at = 0;
  const number = (value: number): void => {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) bytes[at++] = (rest % 0x80) | 0x80;
    bytes[at++] = rest;
  };
  yield* forEachInSteps(pieces, (piece) => {
    number(2 * piece.length + (Buffer.isBuffer(piece) ? 0 : 1));
    if (Buffer.isBuffer(piece)) at += piece.copy(bytes, at);
    else number(piece.start);
  });
  return bytes.subarray(0, at);
}

export function* decodePieces(bytes: Buffer): Steps<Piece[]> {
  let at = 0;
  const number = (): number => {
    for (let value = 0, unit = 1; ; unit *= 0x80) {
      const byte = bytes.readUInt8(at++);
      value += (byte & 0x7f) * unit;
      if (byte < 0x80) return value;
    }
  };
  const pieces: Piece[] = [];
  while (at < bytes.length) {
    const head = number();
    const length = Math.floor(head / 2);
    pieces.push(head % 2 === 0 ? bytes.subarray(at, (at += length)) : { start: number(), length });
    if (pieces.length % PIECES_PER_STEP === 0) yield;
  }
  return pieces;
}
