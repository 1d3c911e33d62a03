import { runSync, runPaced } from '../../foundation/base/steps.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { claim, endClaims, type Claim } from './backlog-table.js';
import { changesBetween, type Changes, type EntryChanges } from './entry-changes.js';
import {
  lastPatches,
  readEntries,
  readSmallEntries,
  replaceEntries,
  SMALL_ENTRY_BYTES,
} from './entry-table.js';
import { liveGenerations } from './generation.js';
import { NO_PACKED_ENTRY, sizeOfEntry, type PackedEntry } from './index-entry.js';
import { logIndexChanges } from './index-log.js';
import { updateKeys } from './key-table.js';
import { updateLabels } from './label-table.js';
import { updateTerms } from './term-tables.js';

/** By page key. */
export type Entries = ReadonlyMap<number, PackedEntry>;

/** An entry that is still to be written, by `Backlog.settle`. */
export type Pending = Claim & { readonly entry: PackedEntry };

// What a save's own transaction may do to the index, which keeps it to a fraction of a second.
const ROWS_PER_WRITE = 8000;
const PAGES_PER_WRITE = 64;
const BYTES_COMPARED_PER_WRITE = 2 ** 20;

/** Replaces pages' entries as far as that keeps the write lock short, and puts the rest in the backlog. */
export async function writeEntries(
  transaction: Transaction,
  entries: Entries,
  generations = liveGenerations(transaction.state),
): Promise<Pending[]> {
  const pending: Pending[] = [];
  if (entries.size === 0) return pending;
  for (const generation of generations) {
    const written = await writeWhatFits(transaction, generation, entries);
    const left = [...entries.keys()].filter((key) => !written.has(key));
    for (const held of await claim(transaction, generation, left))
      pending.push({ ...held, entry: entries.get(held.key) ?? NO_PACKED_ENTRY });
  }
  return pending;
}

/** Replaces them all, however long that holds the lock. It is for an operator's tools. */
export async function writeEntriesAtOnce(transaction: Transaction, entries: Entries): Promise<void> {
  if (entries.size === 0) return;
  for (const generation of liveGenerations(transaction.state)) {
    const stored = await readEntries(transaction.knex, [...entries.keys()], generation);
    const changes = new Map<number, EntryChanges>();
    for (const [key, entry] of entries)
      changes.set(key, await runPaced(changesBetween(stored.get(key) ?? NO_PACKED_ENTRY, entry)));
    await writeChanges(transaction, generation, changes);
    await completeEntries(transaction, generation, entries);
  }
}

/** The smallest go first, so that a large save does not put off the small ones beside it. Gives those written. */
async function writeWhatFits(
  transaction: Transaction,
  generation: number,
  entries: Entries,
): Promise<Entries> {
  const { knex, state } = transaction;
  const candidates = [...entries]
    .filter(([, entry]) => sizeOfEntry(entry) <= SMALL_ENTRY_BYTES)
    .sort(([, a], [, b]) => sizeOfEntry(a) - sizeOfEntry(b))
    .slice(0, PAGES_PER_WRITE);
  const keys = candidates.map(([key]) => key);
  const stored = await readSmallEntries(knex, keys, generation);
  if (state.hasBacklog)
    for (const key of (await lastPatches(knex, generation, keys)).keys()) stored.set(key, null);

  const changes = changesThatFit(candidates, stored);
  const written = new Map(candidates.filter(([key]) => changes.has(key)));
  await writeChanges(transaction, generation, changes);
  await completeEntries(transaction, generation, written);
  return written;
}

function changesThatFit(
  candidates: readonly (readonly [number, PackedEntry])[],
  stored: ReadonlyMap<number, PackedEntry | null>,
): Map<number, EntryChanges> {
  const fitting = new Map<number, EntryChanges>();
  const terms = new Set<string>();
  let [rows, bytes] = [0, 0];
  for (const [key, entry] of candidates) {
    const before = stored.get(key);
    if (before === null) continue;
    bytes += sizeOfEntry(before ?? NO_PACKED_ENTRY) + sizeOfEntry(entry);
    if (bytes > BYTES_COMPARED_PER_WRITE) break;
    const changes = runSync(changesBetween(before ?? NO_PACKED_ENTRY, entry));
    // Pages that change the same term mostly share its row.
    const added = changes.values.length + changes.terms.filter(([term]) => !terms.has(term)).length;
    if (added > ROWS_PER_WRITE) continue;
    if ((rows += added) > ROWS_PER_WRITE) break;
    for (const [term] of changes.terms) terms.add(term);
    fitting.set(key, changes);
  }
  return fitting;
}

/** Writes the postings, the vocabulary, the keys and the labels, once in a write. The entries or a patch must follow. */
export async function writeChanges(
  transaction: Transaction,
  generation: number,
  changes: Changes,
): Promise<void> {
  await updateTerms(transaction, generation, changes);
  updateKeys(transaction, generation, changes);
  updateLabels(transaction, generation, changes);
  if (generation === transaction.state.activeIndex) logIndexChanges(transaction, changes);
}

/** Stores entries whose changes have all been written. */
export async function completeEntries(
  transaction: Transaction,
  generation: number,
  entries: Entries,
): Promise<void> {
  replaceEntries(transaction, generation, entries);
  await endClaims(transaction, generation, [...entries.keys()]);
}
