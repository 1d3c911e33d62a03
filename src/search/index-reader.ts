import type { Knex } from 'knex';
import { LRUCache } from 'lru-cache';
import { chunksOf } from '../base/lists.js';
import { whereAmong } from '../db/bulk.js';
import type { Database } from '../db/database.js';
import type { WikiState } from '../db/state.js';
import { decodeBlocks, segmentOf, type Block, type Postings } from './postings.js';
import { FIRST_WORD, forEachTerm, isWordTerm } from './terms.js';

const ENTRY_OVERHEAD = 400;
const PAGES_PER_READ = 100;

/** Reads the index that answers. It checks no permission. */
export class IndexReader {
  private readonly cache: LRUCache<string, Postings>;

  constructor(
    private readonly database: Database,
    maxBytes: number,
  ) {
    const sizeCalculation = ({ pages }: Postings): number => 2 * pages.buffer.byteLength + ENTRY_OVERHEAD;
    this.cache = new LRUCache({ maxSize: Math.ceil(maxBytes), sizeCalculation });
  }

  /** Has an entry for every term asked for. */
  async postings(state: WikiState, terms: Iterable<string>): Promise<Map<string, Postings>> {
    const cacheKey = (term: string): string => `${state.indexEpoch} ${term}`;
    const found = new Map<string, Postings>();
    const missing = new Map<string, Block[]>();
    for (const term of terms) {
      const cached = this.cache.get(cacheKey(term));
      if (cached) found.set(term, cached);
      else missing.set(term, []);
    }
    for (const row of await this.readBlocks(state, [...missing.keys()])) missing.get(row.term)?.push(row);
    for (const [term, blocks] of missing) {
      const postings = decodeBlocks(blocks.sort((a, b) => a.segment - b.segment));
      this.cache.set(cacheKey(term), postings);
      found.set(term, postings);
    }
    return found;
  }

  /** How often each word occurs in the whole wiki. */
  async totalOccurrences(): Promise<Map<string, number>> {
    const rows = await this.active('index_words')
      .select<{ term: string; occurrences: number }[]>('term', 'occurrences')
      .where('term', '>=', FIRST_WORD);
    return new Map(rows.map((row) => [row.term, row.occurrences]));
  }

  async forEachWord(
    pageKeys: readonly number[],
    visit: (word: string, count: number) => void,
  ): Promise<void> {
    for (const keys of chunksOf(pageKeys, PAGES_PER_READ)) {
      const entries = this.active('index_pages').select('terms');
      for (const { terms } of await whereAmong<{ terms: string }>(
        this.database.reader,
        entries,
        'page_key',
        keys,
      )) {
        forEachTerm(terms, (term, count) => isWordTerm(term) && visit(term, count));
      }
    }
  }

  private async readBlocks(
    state: WikiState,
    terms: readonly string[],
  ): Promise<(Block & { term: string })[]> {
    if (terms.length === 0) return [];
    const segments = Array.from({ length: segmentOf(state.lastPageKey) + 1 }, (_unused, segment) => segment);
    const blocks = this.active('index_postings')
      .select('term', 'segment', 'postings')
      .whereIn('segment', segments);
    return whereAmong(this.database.reader, blocks, 'term', terms);
  }

  /** Each statement looks up the generation itself, so none can read one that was retired meanwhile. */
  private active(table: string): Knex.QueryBuilder {
    return this.database
      .reader(table)
      .whereRaw('generation = (select active_index from wiki_state where id = 1)');
  }
}
