import type { Knex } from 'knex';
import { chunksOf } from '../base/lists.js';
import { runPaced, type Steps } from '../base/steps.js';
import { insertRows, whereAmong } from '../db/bulk.js';
import type { Transaction } from '../db/write-queue.js';
import { NO_ENTRY, type IndexEntry, type Metadata } from './index-entry.js';
import { updateKeys } from './key-table.js';
import { segmentOf, updateBlock } from './postings.js';
import { forEachTerm, packTerms } from './terms.js';

interface StoredEntry {
  readonly page_key: number;
  readonly terms: string;
  readonly meta: string;
}

/** How one term changes within a segment. */
interface TermChange {
  readonly term: string;
  /** Page keys and their new counts, alternating. */
  readonly postings: number[];
  occurrences: number;
}

const TERMS_PER_ROUND = 1000;

/** Replaces pages' entries, by page key, in the index that answers and in one being built. */
export async function writeEntries(
  { knex, state }: Transaction,
  entries: ReadonlyMap<number, IndexEntry>,
  generations = [state.activeIndex, state.buildingIndex].filter(Boolean),
): Promise<void> {
  const keys = [...entries.keys()].sort((a, b) => a - b);
  for (const generation of generations) {
    for (const segment of new Set(keys.map(segmentOf))) {
      const inSegment = keys.filter((key) => segmentOf(key) === segment);
      const part = new Map(inSegment.map((key) => [key, entries.get(key) ?? NO_ENTRY]));
      await writeSegment(knex, generation, segment, part);
    }
  }
  if (generations.includes(state.activeIndex)) state.indexEpoch++;
}

async function writeSegment(
  knex: Knex,
  generation: number,
  segment: number,
  entries: ReadonlyMap<number, IndexEntry>,
): Promise<void> {
  const pages = knex('index_pages').select('page_key', 'terms', 'meta').where({ generation });
  const rows = await whereAmong<StoredEntry>(knex, pages, 'page_key', [...entries.keys()]);
  const stored = new Map(rows.map((row) => [row.page_key, row]));

  for (const changes of chunksOf(await runPaced(termChanges(entries, stored)), TERMS_PER_ROUND)) {
    await updatePostings(knex, generation, segment, changes);
    await updateVocabulary(knex, generation, changes);
  }
  const metaChanges = Array.from(entries, ([key, { meta }]) => {
    return { key, before: JSON.parse(stored.get(key)?.meta ?? '{}') as Metadata, after: meta };
  });
  await updateKeys(knex, generation, metaChanges);
  await replaceEntries(knex, generation, entries);
}

function* termChanges(
  entries: ReadonlyMap<number, IndexEntry>,
  stored: ReadonlyMap<number, StoredEntry>,
): Steps<TermChange[]> {
  const changes = new Map<string, TermChange>();
  for (const [pageKey, { terms }] of entries) {
    const record = (term: string, before: number, after: number): void => {
      if (before === after) return;
      let change = changes.get(term);
      if (!change) changes.set(term, (change = { term, postings: [], occurrences: 0 }));
      change.postings.push(pageKey, after);
      change.occurrences += after - before;
    };
    const old = new Map<string, number>();
    forEachTerm(stored.get(pageKey)?.terms ?? '', (term, count) => old.set(term, count));
    yield;
    for (const [term, count] of terms) record(term, old.get(term) ?? 0, count);
    yield;
    for (const [term, count] of old) if (!terms.has(term)) record(term, count, 0);
  }
  return [...changes.values()];
}

async function updatePostings(
  knex: Knex,
  generation: number,
  segment: number,
  changes: readonly TermChange[],
): Promise<void> {
  const blocks = (): Knex.QueryBuilder => knex('index_postings').where({ generation, segment });
  const found = await whereAmong<{ term: string; postings: Buffer }>(
    knex,
    blocks().select('term', 'postings'),
    'term',
    changes.map((change) => change.term),
  );
  const before = new Map(found.map((row) => [row.term, row.postings]));
  const rows = changes.map(({ term, postings }) => {
    return { generation, segment, term, postings: updateBlock(before.get(term), postings) };
  });
  const kept = rows.filter((row) => row.postings.length > 0);
  const emptied = rows.filter((row) => row.postings.length === 0).map((row) => row.term);
  await insertRows(knex, 'index_postings', kept, { key: ['generation', 'segment', 'term'] });
  await whereAmong(knex, blocks().delete(), 'term', emptied);
}

async function updateVocabulary(
  knex: Knex,
  generation: number,
  changes: readonly TermChange[],
): Promise<void> {
  const rows = changes
    .filter((change) => change.occurrences !== 0)
    .map(({ term, occurrences }) => ({ generation, term, occurrences }));
  await insertRows(knex, 'index_words', rows, { key: ['generation', 'term'], add: true });
  const rarer = rows.filter((row) => row.occurrences < 0).map((row) => row.term);
  await whereAmong(knex, knex('index_words').where({ generation, occurrences: 0 }).delete(), 'term', rarer);
}

async function replaceEntries(
  knex: Knex,
  generation: number,
  entries: ReadonlyMap<number, IndexEntry>,
): Promise<void> {
  const kept = [...entries].filter(([, entry]) => entry.terms.size > 0);
  const removed = [...entries].filter(([, entry]) => entry.terms.size === 0).map(([key]) => key);
  const rows = kept.map(([key, { terms, meta }]) => {
    return { generation, page_key: key, meta: JSON.stringify(meta), terms: packTerms(terms) };
  });
  await insertRows(knex, 'index_pages', rows, { key: ['generation', 'page_key'] });
  await whereAmong(knex, knex('index_pages').where({ generation }).delete(), 'page_key', removed);
}
