import { Binary } from '../../foundation/base/binary.js';
import type { Steps } from '../../foundation/base/steps.js';

/** A reply that is written piece by piece as the client reads it, so that it never exists whole. */
export interface LongBody {
  readonly length: number;
  readonly pieces: Iterable<Buffer>;
}

const LONG_REPLY = 2 ** 20;

// A multiple of three, so that base64 pads only the last piece.
const PIECE = 3 * 2 ** 14;

export function isLong(result: unknown): result is string | Binary {
  if (typeof result === 'string') return result.length > LONG_REPLY;
  return result instanceof Binary && result.bytes.length > LONG_REPLY;
}

/** The length is worked out first, since some clients cannot read a reply that does not state it. */
export function* longBody(
  [head, tail]: readonly [string, string],
  result: string | Binary,
  escape: (text: string) => string,
): Steps<LongBody> {
  let length = Buffer.byteLength(head + tail);
  if (result instanceof Binary) {
    length += 4 * Math.ceil(result.bytes.length / 3);
  } else {
    for (const piece of textPieces(result, escape)) {
      length += Buffer.byteLength(piece);
      yield;
    }
  }
  function* pieces(): Generator<Buffer> {
    yield Buffer.from(head);
    for (const piece of result instanceof Binary ? base64Pieces(result.bytes) : textPieces(result, escape))
      yield Buffer.from(piece);
    yield Buffer.from(tail);
  }
  return { length, pieces: pieces() };
}

function* base64Pieces(bytes: Buffer): Generator<string> {
  for (let start = 0; start < bytes.length; start += PIECE)
    yield bytes.toString('base64', start, start + PIECE);
}

function* textPieces(text: string, escape: (text: string) => string): Generator<string> {
  for (let start = 0; start < text.length;) {
    const splitsPair = (text.codePointAt(start + PIECE - 1) ?? 0) > 0xffff;
    const end = start + PIECE + Number(splitsPair);
    yield escape(text.slice(start, end));
    start = end;
  }
}
