import type { Steps } from '../../foundation/base/steps.js';
import type { IndexEntry } from './index-entry.js';
import { segmentOf } from './postings.js';
import { forEachTerm } from './terms.js';

/** How one term changes within a segment. */
export interface BlockChange {
  readonly segment: number;
  readonly term: string;
  /** Page keys, rising, and their new counts, alternating. */
  readonly counts: number[];
  /** How many more times the term occurs than before. */
  occurrences: number;
}

const TERMS_PER_STEP = 5000;

/** What differs between pages' new entries and their packed old terms. Most edits change only a few. */
export function* termChanges(
  entries: ReadonlyMap<number, IndexEntry>,
  storedTerms: (pageKey: number) => string,
): Steps<BlockChange[]> {
  const bySegment = new Map<number, Map<string, BlockChange>>();
  let seen = 0;
  for (const [pageKey, { terms }] of [...entries].sort(([a], [b]) => a - b)) {
    const segment = segmentOf(pageKey);
    const changes = bySegment.get(segment) ?? new Map<string, BlockChange>();
    bySegment.set(segment, changes);
    const record = (term: string, before: number, after: number): void => {
      if (before === after) return;
      let change = changes.get(term);
      if (!change) changes.set(term, (change = { segment, term, counts: [], occurrences: 0 }));
      change.counts.push(pageKey, after);
      change.occurrences += after - before;
    };
    const old = new Map<string, number>();
    forEachTerm(storedTerms(pageKey), (term, count) => old.set(term, count));
    for (const [term, count] of terms) {
      record(term, old.get(term) ?? 0, count);
      if (++seen % TERMS_PER_STEP === 0) yield;
    }
    yield;
    for (const [term, count] of old) if (!terms.has(term)) record(term, count, 0);
  }
  // In key order, rows that are written together lie together.
  return [...bySegment.values()].flatMap((changes) =>
    [...changes.keys()].sort().map((term) => changes.get(term) as BlockChange),
  );
}
