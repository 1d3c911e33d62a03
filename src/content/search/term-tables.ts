import type { Knex } from 'knex';
import { chunksOf } from '../../foundation/base/lists.js';
import { compiledAmong, preparedAmong, type Row } from '../../foundation/db/bulk.js';
import { readTogether } from '../../foundation/db/statement.js';
import { TABLES } from '../../foundation/db/tables.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Changes } from './entry-changes.js';
import { isLabelTerm } from './link-labels.js';
import { segmentOf, updateBlock } from './postings.js';
import { updateVocabulary, type UseChange } from './vocabulary-tables.js';

/** How one term changes within a segment. */
interface BlockChange extends UseChange {
  /** Page keys, rising, and their new counts, alternating. */
  readonly counts: number[];
}

const BLOCKS_PER_ROUND = 1000;

type InSegment = Record<'generation' | 'segment', number>;

const blocksOf = (knex: Knex, { generation, segment }: InSegment): Knex.QueryBuilder =>
  knex('index_postings').where({ generation, segment });
const selectBlocks = preparedAmong<{ term: string; postings: Buffer }, InSegment>('term', (knex, place) =>
  blocksOf(knex, place).select('term', 'postings'),
);
const deleteBlocks = compiledAmong<InSegment>('term', (knex, place) => blocksOf(knex, place).delete());

/** Writes the postings, the vocabulary and its spellings. */
export async function updateTerms(
  transaction: Transaction,
  generation: number,
  changes: Changes,
): Promise<void> {
  const segments = byBlock(changes);
  await readTogether(
    transaction.knex,
    () => updateVocabulary(transaction, generation, [...segments.values()]),
    ...Array.from(
      segments,
      ([segment, blocks]) =>
        () =>
          updatePostings(transaction, { generation, segment }, blocks),
    ),
  );
}

/** By segment, then in the order of the terms, so that rows that are written together lie together. */
function byBlock(changes: Changes): Map<number, BlockChange[]> {
  const bySegment = new Map<number, Map<string, BlockChange>>();
  for (const [pageKey, { terms }] of [...changes].sort(([a], [b]) => a - b)) {
    const blocks = bySegment.get(segmentOf(pageKey)) ?? new Map<string, BlockChange>();
    bySegment.set(segmentOf(pageKey), blocks);
    for (const [term, before, after] of terms) {
      if (isLabelTerm(term)) continue;
      let block = blocks.get(term);
      if (!block) blocks.set(term, (block = { term, counts: [], occurrences: 0, mayComeOrGo: false }));
      block.counts.push(pageKey, after);
      block.occurrences += after - before;
      block.mayComeOrGo ||= before === 0 || after === 0;
    }
  }
  const inOrder = (blocks: Map<string, BlockChange>): BlockChange[] =>
    [...blocks.values()].sort((a, b) => (a.term < b.term ? -1 : 1));
  return new Map(Array.from(bySegment, ([segment, blocks]) => [segment, inOrder(blocks)]));
}

async function updatePostings(
  { knex, before, later }: Transaction,
  place: InSegment,
  changes: readonly BlockChange[],
): Promise<void> {
  const { generation, segment } = place;
  // A new page has the highest key so far, so its postings go at the end of a row, whatever that holds.
  const isOfNewPages = ({ counts }: BlockChange): boolean => (counts[0] ?? 0) > before.lastPageKey;
  for (const round of chunksOf(changes, BLOCKS_PER_ROUND)) {
    const terms = round.filter((change) => !isOfNewPages(change)).map(({ term }) => term);
    const stored = new Map((await selectBlocks(knex, terms, place)).map((row) => [row.term, row.postings]));
    const [appended, replaced, gone]: [Row[], Row[], string[]] = [[], [], []];
    for (const change of round) {
      const { term, counts } = change;
      const postings = updateBlock(stored.get(term), counts);
      if (postings.length === 0) gone.push(term);
      else (isOfNewPages(change) ? appended : replaced).push({ generation, segment, term, postings });
    }
    later.add(deleteBlocks(knex, gone, place));
    later.insert('index_postings', replaced, { key: TABLES.index_postings });
    later.insert('index_postings', appended, { key: TABLES.index_postings, append: true });
  }
}
