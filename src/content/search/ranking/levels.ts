import type { Form } from '../sought.js';

// How a page holds a word, where 0 is not at all. Each level has the bits of those below it, so that AND takes the
// lower of two and OR the higher, for four pages at once.
export const WRITTEN = 0b001;
const SEEN_IN_SOME_FORM = 0b011;
export const SEEN_AS_TYPED = 0b111;

/** By page key. */
export type Levels = Uint8Array;

export function newLevels(keyLimit: number): Levels {
  return new Uint8Array(4 * Math.ceil(keyLimit / 4));
}

export function seenAs({ kind }: Form): number {
  return kind === 'exact' || kind === 'usual' ? SEEN_AS_TYPED : SEEN_IN_SOME_FORM;
}

/** 2 for a word seen as typed, 1 for one seen in another form, else 0. */
export function classOf(level: number): number {
  return ((level >> 1) & 1) + (level >> 2);
}

export function keepLower(levels: Levels, others: Levels): void {
  const [own, theirs] = [new Int32Array(levels.buffer), new Int32Array(others.buffer)];
  for (let at = 0; at < own.length; at++) own[at] = (own[at] ?? 0) & (theirs[at] ?? 0);
}

export function keepHigher(levels: Levels, others: Levels): void {
  const [own, theirs] = [new Int32Array(levels.buffer), new Int32Array(others.buffer)];
  for (let at = 0; at < own.length; at++) own[at] = (own[at] ?? 0) | (theirs[at] ?? 0);
}
