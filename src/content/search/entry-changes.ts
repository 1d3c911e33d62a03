import { forEachInSteps, type Steps } from '../../foundation/base/steps.js';
import { foldCase } from '../../foundation/base/text.js';
import { packEntry, type Metadata, type PackedEntry } from './index-entry.js';
import { forEachTerm, TermCursor, TERMS_PER_STEP, unpackTerms } from './terms.js';

export type TermChange = readonly [term: string, before: number, after: number];
export type ValueChange = readonly [name: string, value: string, isAdded: boolean];

/** How a page's entry changes. Patches store it as JSON. */
export interface EntryChanges {
  readonly terms: readonly TermChange[];
  readonly values: readonly ValueChange[];
}

/** By page key. */
export type Changes = ReadonlyMap<number, EntryChanges>;

export function* changesBetween(before: PackedEntry, after: PackedEntry): Steps<EntryChanges> {
  const terms = yield* changedTerms(before.terms, after.terms);
  if (before.meta === after.meta) return { terms, values: [] };

  const values: ValueChange[] = [];
  const [oldValues, newValues] = [yield* valuesByName(before), yield* valuesByName(after)];
  for (const [these, others, isAdded] of [
    [oldValues, newValues, false],
    [newValues, oldValues, true],
  ] as const) {
    for (const [name, own] of these)
      yield* forEachInSteps(
        own,
        (value) => others.get(name)?.has(value) === true || values.push([name, value, isAdded]),
      );
  }
  return { terms, values };
}

/** An edit leaves most terms in their order. So both lists are read side by side, and only strays go into a map. */
function* changedTerms(before: string, after: string): Steps<TermChange[]> {
  const changes: TermChange[] = [];
  const note = (term: string, was: number, count: number): unknown =>
    was !== count && changes.push([term, was, count]);
  if (!before) {
    yield* forEachTerm(after, (term, count) => note(term, 0, count));
    return changes;
  }
  const [old, now] = [new TermCursor(before), new TermCursor(after)];
  const [onlyOld, onlyNew] = [new Map<string, number>(), new Map<string, number>()];
  for (let step = 1; !old.isDone || !now.isDone; step++) {
    if (step % TERMS_PER_STEP === 0) yield;
    if (old.passEqual(now)) continue;
    const [was, count] = [onlyOld.get(now.term), onlyNew.get(old.term)];
    if (was !== undefined) {
      // Marked rather than deleted, which would make the map shrink again and again.
      onlyOld.set(now.term, 0);
      note(now.term, was, now.take());
    } else if (count !== undefined) {
      onlyNew.set(old.term, 0);
      note(old.term, old.take(), count);
    } else if (old.term === now.term) note(old.term, old.take(), now.take());
    else {
      if (!old.isDone) onlyOld.set(old.term, old.take());
      if (!now.isDone) onlyNew.set(now.term, now.take());
    }
  }
  yield* forEachInSteps(onlyOld, ([term, count]) => note(term, count, 0));
  yield* forEachInSteps(onlyNew, ([term, count]) => note(term, 0, count));
  return changes;
}

/** The entry that the index holds once these changes have been written, in their order. */
export function* withChanges(entry: PackedEntry, patches: Iterable<EntryChanges>): Steps<PackedEntry> {
  const [terms, byName] = [yield* unpackTerms(entry.terms), yield* valuesByName(entry)];
  for (const patch of patches) {
    for (const [term, , count] of patch.terms) {
      if (count > 0) terms.set(term, count);
      else terms.delete(term);
    }
    for (const [name, value, isAdded] of patch.values) {
      if (isAdded) byName.set(name, (byName.get(name) ?? new Set<string>()).add(value));
      else byName.get(name)?.delete(value);
    }
    yield;
  }
  const meta = Object.fromEntries(Array.from(byName, ([name, own]) => [name, [...own]]));
  return yield* packEntry({ terms, meta });
}

function* valuesByName({ meta }: PackedEntry): Steps<Map<string, Set<string>>> {
  const byName = new Map<string, Set<string>>();
  for (const [key, values] of Object.entries(JSON.parse(meta) as Metadata)) {
    const own = byName.get(foldCase(key)) ?? new Set<string>();
    byName.set(foldCase(key), own);
    yield* forEachInSteps(values, (value) => own.add(value));
  }
  return byName;
}
