import { forEachInSteps, sortedInSteps, type Steps } from '../../foundation/base/steps.js';
import type { Changes, TermChange, ValueChange } from './entry-changes.js';
import { lengthTerm } from './terms.js';

// One part takes about a tenth of a second to write. A row costs as much as this many postings in it.
const POSTINGS_PER_ROW = 10;
const ROWS_PER_PART = 4000;

type Part = Map<number, { terms: TermChange[]; values: ValueChange[] }>;

/**
 * Cuts pages' changes into parts that are quick to write. Each part has a range of terms for all the pages, so
 * that a row is written once, and those of a part lie together.
 */
export function* inParts(changes: Changes): Steps<Changes[]> {
  const parts: Part[] = [];
  const within = (index: number, key: number): { terms: TermChange[]; values: ValueChange[] } => {
    const part = (parts[index] ??= new Map() as Part);
    const own = part.get(key) ?? { terms: [], values: [] };
    part.set(key, own);
    return own;
  };
  let rows = 0;
  const placeFor = (cost: number): number => Math.floor((rows += cost) / ROWS_PER_PART);

  const byTerm = new Map<string, number>();
  for (const { terms } of changes.values())
    yield* forEachInSteps(terms, ([term]) => byTerm.set(term, (byTerm.get(term) ?? 0) + 1));
  // From here on the map gives each term's part, in place of its number of postings.
  yield* forEachInSteps(yield* sortedInSteps([...byTerm.keys()], (a, b) => a < b), (term) =>
    byTerm.set(term, placeFor(1 + (byTerm.get(term) ?? 0) / POSTINGS_PER_ROW)),
  );
  for (const [key, { values }] of changes) {
    const sorted = yield* sortedInSteps(values, (a, b) => (a[0] === b[0] ? a[1] < b[1] : a[0] < b[0]));
    yield* forEachInSteps(sorted, (change) => within(placeFor(1), key).values.push(change));
  }
  for (const [key, { terms }] of changes) {
    yield* forEachInSteps(terms, (change) => {
      // Its length is what marks a page as indexed. That sorts before any word, and must go only after the last.
      const endsPage = change[2] === 0 && change[0] === lengthTerm();
      within(endsPage ? placeFor(0) : (byTerm.get(change[0]) ?? 0), key).terms.push(change);
    });
  }
  return parts.filter(Boolean);
}
