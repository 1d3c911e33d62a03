import type { Knex } from 'knex';
import { chunksOf } from '../../foundation/base/lists.js';
import { compiledAmong, preparedAmong, statementsAmong, type Row } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { InGeneration } from './generation.js';
import { isMark } from './marks.js';
import { spellingsOf } from './spellings.js';

export interface UseChange {
  readonly term: string;
  /** How many more times the term occurs than before. */
  occurrences: number;
  /** Whether a page has gained or lost it. Otherwise it stays in the vocabulary. */
  mayComeOrGo: boolean;
}

const TERMS_PER_ROUND = 1000;
// A database may look up every pair of a spelling and a term.
const TERMS_PER_DELETE = 16;

const words = (knex: Knex, { generation }: InGeneration): Knex.QueryBuilder =>
  knex('index_words').where({ generation });
const selectWords = preparedAmong<{ term: string; occurrences: number }, InGeneration>(
  'term',
  (knex, place) => words(knex, place).select('term', 'occurrences'),
);
const deleteWords = compiledAmong<InGeneration>('term', (knex, place) => words(knex, place).delete());

/** Writes how often each term occurs, and the spellings of those that come or go. A term may be in several `parts`. */
export async function updateVocabulary(
  { knex, later }: Transaction,
  generation: number,
  parts: readonly (readonly UseChange[])[],
): Promise<void> {
  const changes = (parts.length > 1 ? summed(parts.flat()) : (parts[0] ?? [])).filter(
    ({ term }) => !isMark(term),
  );
  for (const round of chunksOf(changes, TERMS_PER_ROUND)) {
    const doubtful = round.filter(({ mayComeOrGo }) => mayComeOrGo).map(({ term }) => term);
    const known = new Map(
      (await selectWords(knex, doubtful, { generation })).map((row) => [row.term, row.occurrences]),
    );
    const [counted, spelled, gone]: [Row[], Row[], string[]] = [[], [], []];
    for (const { term, occurrences, mayComeOrGo } of round) {
      if (known.get(term) === -occurrences) gone.push(term);
      else if (occurrences !== 0) counted.push({ generation, term, occurrences });
      if (mayComeOrGo && !known.has(term))
        for (const spelling of spellingsOf(term)) spelled.push({ generation, spelling, term });
    }
    later.insert('index_words', counted, { key: ['generation', 'term'], add: true });
    later.insert('index_spellings', spelled, { key: ['generation', 'spelling', 'term'] });
    later.add(deleteWords(knex, gone, { generation }));
    for (const some of chunksOf(gone, TERMS_PER_DELETE)) {
      const rows = knex('index_spellings').where({ generation }).whereIn('term', some);
      later.add(statementsAmong(knex, rows.delete(), 'spelling', some.flatMap(spellingsOf)));
    }
  }
}

function summed(changes: readonly UseChange[]): UseChange[] {
  const sums = new Map<string, UseChange>();
  for (const { term, occurrences, mayComeOrGo } of changes) {
    const sum = sums.get(term) ?? { term, occurrences: 0, mayComeOrGo };
    sum.occurrences += occurrences;
    sum.mayComeOrGo ||= mayComeOrGo;
    sums.set(term, sum);
  }
  return [...sums.values()];
}
