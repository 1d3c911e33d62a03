import type { Knex } from 'knex';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { compareText } from '../../foundation/base/lists.js';
import { preparedAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import { dialectOf } from '../../foundation/db/dialects/index.js';
import { prepared } from '../../foundation/db/statement.js';
import { active } from './generation.js';
import type { IndexFollower } from './index-follower.js';
import { TermCache } from './term-cache.js';
import { FIRST_WORD } from './terms.js';

/** A term, and how often it occurs in all pages, hidden ones too. */
export interface Known {
  readonly term: string;
  readonly occurrences: number;
}

export const byFallingUse = (a: Known, b: Known): number =>
  b.occurrences - a.occurrences || compareText(a.term, b.term);

/** The lengths of list that `starting` can be asked for. Each is a statement of its own. */
export const LIST_LENGTHS = [48, 384, Infinity] as const;

/** PostgreSQL refuses to compare a length with a very large number. */
const LONGER_THAN_ANY_TERM = 2 ** 16;

type Range = Record<'from' | 'to', string>;

function spelled(knex: Knex): Knex.QueryBuilder {
  const occurrences = knex('index_words as words')
    .select('occurrences')
    .whereRaw('words.generation = index_spellings.generation and words.term = index_spellings.term');
  return active(knex, 'index_spellings').select('term', occurrences.as('occurrences'));
}

function written(knex: Knex): Knex.QueryBuilder {
  return active(knex, 'index_words').select('term', 'occurrences');
}

const selectWritten = preparedAmong<Known>('term', written);
const selectSpelled = preparedAmong<Known>('spelling', spelled);

const selectStarting = new Map(
  LIST_LENGTHS.map((length) => [
    length,
    prepared<Range, Known>((knex, { from, to }) => {
      const query = written(knex)
        .where('term', '>=', from)
        .where('term', '<', to)
        .union(spelled(knex).where('spelling', '>=', from).where('spelling', '<', to));
      return length === Infinity
        ? query
        : query.orderByRaw('occurrences desc, term').limit(length, { skipBinding: true });
    }),
  ]),
);

/** Looks words up in the index that answers, by key or by range. It checks no permission. */
export class Vocabulary {
  private readonly occurrences: TermCache<number>;

  constructor(
    private readonly database: Database,
    follower: IndexFollower,
    caches: CacheBudget,
  ) {
    this.occurrences = new TermCache(follower, caches, { name: 'vocabulary' });
  }

  /** Those of `terms` that exist. */
  async exactly(terms: readonly string[]): Promise<Known[]> {
    const { reader } = this.database;
    const counts = await this.occurrences.get(terms, async (missing) => {
      const read = new Map(missing.map((term) => [term, 0]));
      for (const { term, occurrences } of await selectWritten(reader, missing)) read.set(term, occurrences);
      return read;
    });
    return Array.from(counts, ([term, occurrences]) => ({ term, occurrences })).filter(
      ({ occurrences }) => occurrences > 0,
    );
  }

  /** The words of `minLength` characters or more that are written most often, in that order. */
  commonest(count: number, minLength: number): Promise<Known[]> {
    const { reader } = this.database;
    const words = written(reader)
      .where('term', '>=', FIRST_WORD)
      .whereRaw(`${dialectOf(reader).functions.length}(term) >= ?`, [
        Math.min(Math.max(minLength, 0), LONGER_THAN_ANY_TERM),
      ]);
    return words.orderBy('occurrences', 'desc').limit(count) as Promise<Known[]>;
  }

  /** The terms that are one of `spellings` or are filed under one, commonest first. */
  async under(spellings: readonly string[]): Promise<Known[]> {
    const { reader } = this.database;
    const words = spellings.filter((spelling) => !spelling.startsWith('!'));
    const found = await Promise.all([this.exactly(words), selectSpelled(reader, spellings)]);
    return [...new Map(found.flat().map((known) => [known.term, known])).values()].sort(byFallingUse);
  }

  /** The commonest terms that start so when their accents are taken off, in that order. */
  async starting(plain: string, length: (typeof LIST_LENGTHS)[number]): Promise<Known[]> {
    const range = { from: plain, to: `${plain}\u{10ffff}` };
    return ((await selectStarting.get(length)?.(this.database.reader, range)) ?? []).sort(byFallingUse);
  }
}
