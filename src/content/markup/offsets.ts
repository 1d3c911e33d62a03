import { firstPassing } from '../../foundation/base/lists.js';
import type { Steps } from '../../foundation/base/steps.js';
import type { Node } from './nodes.js';
import { walk } from './walk.js';

/** A place where characters were cut out of a text. From it on, add `shift` to get an offset in the original. */
export interface Gap {
  readonly from: number;
  readonly shift: number;
}

/** Makes the offsets of nodes parsed from a shortened text hold for the original. */
export function* shiftOffsets(nodes: readonly Node[], gaps: readonly Gap[]): Steps<void> {
  const restore = (offset: number): number =>
    offset + (gaps[firstPassing(gaps, (gap) => gap.from > offset) - 1]?.shift ?? 0);
  yield* walk(nodes, (node) => {
    node.start = restore(node.start);
    node.end = restore(node.end);
  });
}
