import type { Knex } from 'knex';
import { chunksOf } from '../../foundation/base/lists.js';
import { insertRows, preparedAmong } from '../../foundation/db/bulk.js';
import { type Changes } from './entry-changes.js';
import { type InGeneration } from './generation.js';
import { isMark } from './marks.js';
import { segmentOf, updateBlock } from './postings.js';
import { addSpellings, removeSpellings } from './spelling-table.js';

/** How one term changes within a segment. */
interface BlockChange {
  readonly segment: number;
  readonly term: string;
  /** Page keys, rising, and their new counts, alternating. */
  readonly counts: number[];
  /** How many more times the term occurs than before. */
  occurrences: number;
}

const BLOCKS_PER_ROUND = 1000;

type InSegment = Record<'generation' | 'segment', number>;

const blocksOf = (knex: Knex, { generation, segment }: InSegment): Knex.QueryBuilder =>
  knex('index_postings').where({ generation, segment });
const selectBlocks = preparedAmong<{ term: string; postings: Buffer }, InSegment>('term', (knex, place) =>
  blocksOf(knex, place).select('term', 'postings'),
);
const deleteBlocks = preparedAmong<never, InSegment>('term', (knex, place) => blocksOf(knex, place).delete());

const unused = (knex: Knex, { generation }: InGeneration): Knex.QueryBuilder =>
  knex('index_words').where({ generation, occurrences: 0 });
const deleteUnused = preparedAmong<never, InGeneration>('term', (knex, place) =>
  unused(knex, place).delete(),
);
const selectUnused = preparedAmong<{ term: string }, InGeneration>('term', (knex, place) =>
  unused(knex, place).select('term'),
);

/** Writes the postings, the vocabulary and its spellings. */
export async function updateTerms(knex: Knex, generation: number, changes: Changes): Promise<void> {
  for (const round of chunksOf(byBlock(changes), BLOCKS_PER_ROUND)) {
    const { begun, emptied } = await updatePostings(knex, generation, round);
    await addSpellings(knex, generation, begun);
    await updateVocabulary(knex, generation, round);
    await removeUnused(knex, generation, emptied);
  }
}

function byBlock(changes: Changes): BlockChange[] {
  const bySegment = new Map<number, Map<string, BlockChange>>();
  for (const [pageKey, { terms }] of [...changes].sort(([a], [b]) => a - b)) {
    const segment = segmentOf(pageKey);
    const blocks = bySegment.get(segment) ?? new Map<string, BlockChange>();
    bySegment.set(segment, blocks);
    for (const [term, before, after] of terms) {
      let block = blocks.get(term);
      if (!block) blocks.set(term, (block = { segment, term, counts: [], occurrences: 0 }));
      block.counts.push(pageKey, after);
      block.occurrences += after - before;
    }
  }
  // In key order, rows that are written together lie together.
  return [...bySegment.values()].flatMap((blocks) =>
    [...blocks.keys()].sort().map((term) => blocks.get(term) as BlockChange),
  );
}

/** Gives the terms that have come into a segment, and those that have left one. */
async function updatePostings(
  knex: Knex,
  generation: number,
  changes: readonly BlockChange[],
): Promise<{ begun: string[]; emptied: string[] }> {
  const kept = [];
  const [begun, emptied]: [string[], string[]] = [[], []];
  for (const segment of new Set(changes.map((change) => change.segment))) {
    const inSegment = changes.filter((change) => change.segment === segment);
    const terms = inSegment.map((change) => change.term);
    const found = await selectBlocks(knex, terms, { generation, segment });
    const before = new Map(found.map((row) => [row.term, row.postings]));
    const gone: string[] = [];
    for (const { term, counts } of inSegment) {
      const postings = updateBlock(before.get(term), counts);
      if (postings.length > 0) kept.push({ generation, segment, term, postings });
      else gone.push(term);
      if (!before.has(term)) begun.push(term);
    }
    await deleteBlocks(knex, gone, { generation, segment });
    emptied.push(...gone);
  }
  await insertRows(knex, 'index_postings', kept, { key: ['generation', 'segment', 'term'] });
  return { begun, emptied };
}

async function updateVocabulary(
  knex: Knex,
  generation: number,
  changes: readonly BlockChange[],
): Promise<void> {
  const sums = new Map<string, number>();
  for (const { term, occurrences } of changes) sums.set(term, (sums.get(term) ?? 0) + occurrences);
  const rows = Array.from(sums, ([term, occurrences]) => ({ generation, term, occurrences })).filter(
    (row) => row.occurrences !== 0 && !isMark(row.term),
  );
  await insertRows(knex, 'index_words', rows, { key: ['generation', 'term'], add: true });
}

async function removeUnused(knex: Knex, generation: number, terms: readonly string[]): Promise<void> {
  const known = terms.filter((term) => !isMark(term));
  const gone = (await selectUnused(knex, known, { generation })).map(({ term }) => term);
  await removeSpellings(knex, generation, gone);
  await deleteUnused(knex, gone, { generation });
}
