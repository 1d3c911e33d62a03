import type { Knex } from 'knex';
import { chunksOf } from '../../foundation/base/lists.js';
import { insertRows, preparedAmong, whereAmong } from '../../foundation/db/bulk.js';
import { type InGeneration } from './generation.js';
import { wordOf } from './marks.js';
import { spellingsOf } from './spellings.js';

// A database may look up every pair of a spelling and a term.
const TERMS_PER_DELETE = 16;

const selectKnown = preparedAmong<{ term: string }, InGeneration>('term', (knex, { generation }) =>
  knex('index_words').select('term').where({ generation }),
);

/** Files those of `terms` that the vocabulary does not have yet. */
export async function addSpellings(knex: Knex, generation: number, terms: readonly string[]): Promise<void> {
  const words = new Set(terms.filter((term) => wordOf(term) !== undefined));
  for (const { term } of await selectKnown(knex, [...words], { generation })) words.delete(term);
  const rows = [...words].flatMap((term) =>
    spellingsOf(term).map((spelling) => ({ generation, spelling, term })),
  );
  await insertRows(knex, 'index_spellings', rows, { key: ['generation', 'spelling', 'term'] });
}

/** For terms that have left the vocabulary. */
export async function removeSpellings(
  knex: Knex,
  generation: number,
  terms: readonly string[],
): Promise<void> {
  const spelled = terms.filter((term) => spellingsOf(term).length > 0);
  for (const some of chunksOf(spelled, TERMS_PER_DELETE)) {
    const rows = knex('index_spellings').where({ generation }).whereIn('term', some);
    await whereAmong(knex, rows.delete(), 'spelling', some.flatMap(spellingsOf));
  }
}
