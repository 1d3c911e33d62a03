import { forEachInSteps, type Steps } from '../../foundation/base/steps.js';
import { foldCase } from '../../foundation/base/text.js';
import { packEntry, type Metadata, type PackedEntry } from './index-entry.js';
import { forEachTerm, unpackTerms } from './terms.js';

export type TermChange = readonly [term: string, before: number, after: number];
export type ValueChange = readonly [name: string, value: string, isAdded: boolean];

/** How a page's entry changes. Patches store it as JSON. */
export interface EntryChanges {
  readonly terms: readonly TermChange[];
  readonly values: readonly ValueChange[];
}

/** By page key. */
export type Changes = ReadonlyMap<number, EntryChanges>;

/** Most edits change only a few terms. */
export function* changesBetween(before: PackedEntry, after: PackedEntry): Steps<EntryChanges> {
  const terms: TermChange[] = [];
  const old = yield* unpackTerms(before.terms);
  yield* forEachTerm(after.terms, (term, count) => {
    const was = old.get(term) ?? 0;
    // Marked rather than deleted, which would make the map shrink again and again.
    if (was > 0) old.set(term, 0);
    if (was !== count) terms.push([term, was, count]);
  });
  yield* forEachInSteps(old, ([term, count]) => count > 0 && terms.push([term, count, 0]));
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
