import type { Knex } from 'knex';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { chunksOf } from '../../foundation/base/lists.js';
import { compiledAmong, preparedAmong, type Row } from '../../foundation/db/bulk.js';
import { prepared, readTogether } from '../../foundation/db/statement.js';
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
const selectAnyBlock = prepared<InSegment, unknown>((knex, place) =>
  blocksOf(knex, place).select('term').limit(1),
);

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
  { knex, later }: Transaction,
  place: InSegment,
  changes: ReadonlyMap<string, BlockChange>,
): Promise<void> {
  const { generation, segment } = place;
  // An import mostly fills a segment that is still empty.
  const isEmpty = changes.size > BLOCKS_PER_ROUND && (await selectAnyBlock(knex, place)).length === 0;
  // In key order, rows that are written together lie together.
  for (const terms of chunksOf([...changes.keys()].sort(), BLOCKS_PER_ROUND)) {
    const found = await (isEmpty ? nextTurn([]) : selectBlocks(knex, terms, place));
    const before = new Map(found.map((row) => [row.term, row.postings]));
    const [kept, gone]: [Row[], string[]] = [[], []];
    for (const term of terms) {
      const postings = updateBlock(before.get(term), changes.get(term)?.counts ?? []);
      if (postings.length > 0) kept.push({ generation, segment, term, postings });
      else gone.push(term);
    }
    later.add(deleteBlocks(knex, gone, place));
    later.insert('index_postings', kept, { key: ['generation', 'segment', 'term'] });
  }
}
