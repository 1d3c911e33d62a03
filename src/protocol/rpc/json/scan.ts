import type { Steps } from '../../../foundation/base/steps.js';
import { tooManyValues, type RequestLimits } from '../wire.js';

const codeOf = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, COMMA, COLON, SPACE] = ['"', '\\', ',', ':', ' '].map(codeOf) as [
  number,
  number,
  number,
  number,
  number,
];
const OPENERS = ['[', '{'].map(codeOf);
const CLOSERS = [']', '}'].map(codeOf);

const BYTES_PER_STEP = 2 ** 16;
const LONG_STRING = 64;

const NUMBER_BYTES = new Set(Buffer.from('0123456789+-.eE'));
const VALUE_FOLLOWS = [COMMA, COLON, codeOf('[')];

/** Where a number lies in a document, or a string with its quotes. */
export type Span = readonly [start: number, end: number];

/**
 * Counts a document's values without building them, and refuses too many. Gives the long strings among them, and
 * the numbers that would not be written back as they came. It does not check the grammar.
 */
export function* scanJson(json: Buffer, limits: RequestLimits): Steps<Span[]> {
  const spans: Span[] = [];
  let [values, previous] = [1, COMMA];
  for (let at = 0, stepEnd = BYTES_PER_STEP; at < json.length; at++) {
    if (at > stepEnd) {
      stepEnd = at + BYTES_PER_STEP;
      yield;
    }
    const byte = json[at] ?? 0;
    if (byte <= SPACE) continue;
    const startsItem = byte === COMMA || (OPENERS.includes(previous) && !CLOSERS.includes(byte));
    if (startsItem && ++values > limits.maxRequestValues) throw tooManyValues(limits);
    const start = at;
    if (byte === QUOTE) {
      at = yield* closingQuote(json, start);
      if (at - start > LONG_STRING) spans.push([start, at + 1]);
    } else if (NUMBER_BYTES.has(byte) && VALUE_FOLLOWS.includes(previous)) {
      while (at - start < BYTES_PER_STEP && NUMBER_BYTES.has(json[at + 1] ?? 0)) at++;
      const written = json.toString('latin1', start, at + 1);
      if (String(Number(written)) !== written) spans.push([start, at + 1]);
    }
    previous = byte;
  }
  return spans.filter(([, end]) => !isName(json, end));
}

function* closingQuote(json: Buffer, start: number): Steps<number> {
  for (let at = start, escaped = 1; ; escaped++) {
    at = json.indexOf(QUOTE, at + 1);
    if (at < 0) return json.length;
    let backslashes = 0;
    while (json[at - backslashes - 1] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
    if (escaped % 4096 === 0) yield;
  }
}

function isName(json: Buffer, end: number): boolean {
  let next = end;
  while ((json[next] ?? COMMA) <= SPACE) next++;
  return json[next] === COLON;
}
