import type { Knex } from 'knex';
import { chunksOf } from '../../foundation/base/lists.js';
import { runPaced } from '../../foundation/base/steps.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { IndexEntry, Metadata } from './index-entry.js';
import { updateKeys } from './key-table.js';
import { updateBlock } from './postings.js';
import { termChanges, type BlockChange } from './term-changes.js';
import { packTerms } from './terms.js';

interface StoredEntry {
  readonly page_key: number;
  readonly terms: string;
  readonly meta: string;
}

const BLOCKS_PER_ROUND = 1000;

/** Replaces pages' entries, by page key, in the index that answers and in one being built. */
export async function writeEntries(
  { knex, state }: Transaction,
  entries: ReadonlyMap<number, IndexEntry>,
  generations = [state.activeIndex, state.buildingIndex].filter(Boolean),
): Promise<void> {
  for (const generation of generations) await writeGeneration(knex, generation, entries);
  if (generations.includes(state.activeIndex)) state.indexEpoch++;
}

async function writeGeneration(
  knex: Knex,
  generation: number,
  entries: ReadonlyMap<number, IndexEntry>,
): Promise<void> {
  const pages = knex('index_pages').select('page_key', 'terms', 'meta').where({ generation });
  const rows = await whereAmong<StoredEntry>(knex, pages, 'page_key', [...entries.keys()]);
  const stored = new Map(rows.map((row) => [row.page_key, row]));

  const changes = await runPaced(termChanges(entries, (key) => stored.get(key)?.terms ?? ''));
  for (const round of chunksOf(changes, BLOCKS_PER_ROUND)) {
    await updatePostings(knex, generation, round);
    await updateVocabulary(knex, generation, round);
  }
  const metaChanges = Array.from(entries, ([key, { meta }]) => {
    return { key, before: JSON.parse(stored.get(key)?.meta ?? '{}') as Metadata, after: meta };
  });
  await updateKeys(knex, generation, metaChanges);
  await replaceEntries(knex, generation, entries);
}

async function updatePostings(
  knex: Knex,
  generation: number,
  changes: readonly BlockChange[],
): Promise<void> {
  const kept = [];
  for (const segment of new Set(changes.map((change) => change.segment))) {
    const blocks = (): Knex.QueryBuilder => knex('index_postings').where({ generation, segment });
    const inSegment = changes.filter((change) => change.segment === segment);
    const found = await whereAmong<{ term: string; postings: Buffer }>(
      knex,
      blocks().select('term', 'postings'),
      'term',
      inSegment.map((change) => change.term),
    );
    const before = new Map(found.map((row) => [row.term, row.postings]));
    const emptied: string[] = [];
    for (const { term, counts } of inSegment) {
      const postings = updateBlock(before.get(term), counts);
      if (postings.length > 0) kept.push({ generation, segment, term, postings });
      else emptied.push(term);
    }
    await whereAmong(knex, blocks().delete(), 'term', emptied);
  }
  await insertRows(knex, 'index_postings', kept, { key: ['generation', 'segment', 'term'] });
}

async function updateVocabulary(
  knex: Knex,
  generation: number,
  changes: readonly BlockChange[],
): Promise<void> {
  const sums = new Map<string, number>();
  for (const { term, occurrences } of changes) sums.set(term, (sums.get(term) ?? 0) + occurrences);
  const rows = Array.from(sums, ([term, occurrences]) => ({ generation, term, occurrences })).filter(
    (row) => row.occurrences !== 0,
  );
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
