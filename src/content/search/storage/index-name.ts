import type { ChangeKind } from '../../../foundation/changes/change.js';
import type { WikiState } from '../../../foundation/db/state.js';

/** The columns that tell one index from another in the tables. */
export type IndexName = Readonly<{ kind: ChangeKind; generation: number }>;

/** The pages of so many keys share a stored segment. A smaller range is sooner rewritten, a larger one sooner searched. */
export const KEYS_PER_RANGE = 16_384;

export function rangeOf(key: number): number {
  return Math.floor(key / KEYS_PER_RANGE);
}

/** Those that a save must write to: the one that answers, and one being built. */
export function liveGenerations({ activeIndex, buildingIndex }: WikiState): number[] {
  return [activeIndex, buildingIndex].filter(Boolean);
}
