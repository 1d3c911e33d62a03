import type { Form } from './query-words.js';

// How well a page has a word. A forgiving search orders its hits by their worst word before any score.
export const UNSEEN = 0;
const SEEN_IN_SOME_FORM = 1;
export const SEEN_AS_TYPED = 2;

/** One for each hit. */
export type Levels = Uint8Array;

export function seenAs({ kind }: Form): number {
  return kind === 'exact' || kind === 'usual' ? SEEN_AS_TYPED : SEEN_IN_SOME_FORM;
}
