import { partitionPoint } from '../../foundation/base/lists.js';
import { forEachInSteps, type Steps } from '../../foundation/base/steps.js';
import type { Node } from './nodes.js';
import { walk } from './walk.js';

/** A place where characters were cut out of a text. From it on, add `shift` to get an offset in the original. */
export interface Gap {
  readonly from: number;
  readonly shift: number;
}

/** Gives the offset in the original for one in a text that was cut from it. */
export type Locate = (offset: number) => number;

export function locator(gaps: readonly Gap[]): Locate {
  return (offset) => offset + (gaps[partitionPoint(gaps, (gap) => gap.from > offset) - 1]?.shift ?? 0);
}

/** Makes the offsets of nodes parsed from a shortened text hold for the original. */
export function* shiftOffsets(nodes: readonly Node[], gaps: readonly Gap[]): Steps<void> {
  const locate = locator(gaps);
  yield* walk(nodes, (node) => {
    node.start = locate(node.start);
    node.end = locate(node.end);
    if ('address' in node && node.address)
      node.address = { start: locate(node.address.start), end: locate(node.address.end) };
  });
}

// Imported pages still have their byte-order mark and CRLF, which no parser should see.
const UNSEEN = /^\uFEFF|\r(?=\n)/g;

export function withPlainLineEnds(text: string): string {
  return text.replace(UNSEEN, '').replaceAll('\r', '\n');
}

/** Makes the offsets of nodes parsed from `withPlainLineEnds(text)` hold for `text`. */
export function* restoreOffsets(nodes: readonly Node[], text: string): Steps<void> {
  const gaps: Gap[] = [];
  yield* forEachInSteps(text.matchAll(UNSEEN), ({ 0: unseen, index }) => {
    // A node that ends at a line's end ends before its CR.
    gaps.push({ from: index - gaps.length + Number(unseen === '\r'), shift: gaps.length + 1 });
  });
  if (gaps.length > 0) yield* shiftOffsets(nodes, gaps);
}
