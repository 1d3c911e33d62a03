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
    () => updateVocabulary(transaction, generation, segments.values()),
    ...Array.from(
      segments,
      ([segment, blocks]) =>
        () =>
          updatePostings(transaction, { generation, segment }, blocks),
    ),
  );
}

function byBlock(changes: Changes): Map<number, Map<string, BlockChange>> {
  const bySegment = new Map<number, Map<string, BlockChange>>();
  for (const [pageKey, { terms }] of [...changes].sort(([a], [b]) => a - b)) {
    const blocks = bySegment.get(segmentOf(pageKey)) ?? new Map<string, BlockChange>();
    bySegment.set(segmentOf(pageKey), blocks);
    for (const [term, before, after] of terms) {
      if (isLabelTerm(term)) continue;
      let block = blocks.get(term);
      if (!block) blocks.set(term, (block = { counts: [], occurrences: 0, mayComeOrGo: false }));
      block.counts.push(pageKey, after);
      block.occurrences += after - before;
      block.mayComeOrGo ||= before === 0 || after === 0;
    }
  }
  return bySegment;
}

async function updatePostings(
  { knex, before, later }: Transaction,
  place: InSegment,
  changes: ReadonlyMap<string, BlockChange>,
): Promise<void> {
  const { generation, segment } = place;
  const countsOf = (term: string): readonly number[] => changes.get(term)?.counts ?? [];
  // A new page has the highest key so far, so its postings go at the end of a row, whatever that holds.
  const isOfNewPages = (term: string): boolean => (countsOf(term)[0] ?? 0) > before.lastPageKey;
  // In key order, rows that are written together lie together.
  for (const terms of chunksOf([...changes.keys()].sort(), BLOCKS_PER_ROUND)) {
    const found = await selectBlocks(
      knex,
      terms.filter((term) => !isOfNewPages(term)),
      place,
    );
    const stored = new Map(found.map((row) => [row.term, row.postings]));
    const [appended, replaced, gone]: [Row[], Row[], string[]] = [[], [], []];
    for (const term of terms) {
      const postings = updateBlock(stored.get(term), countsOf(term));
      if (postings.length === 0) gone.push(term);
      else (isOfNewPages(term) ? appended : replaced).push({ generation, segment, term, postings });
    }
    later.add(deleteBlocks(knex, gone, place));
    later.insert('index_postings', replaced, { key: TABLES.index_postings });
    later.insert('index_postings', appended, { key: TABLES.index_postings, append: true });
  }
}
