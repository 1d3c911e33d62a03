import type { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { limitExceeded } from '../../foundation/base/fault.js';
import { chunksOf } from '../../foundation/base/lists.js';
import { runPaced } from '../../foundation/base/steps.js';
import { containing, endingWith } from '../../foundation/db/conditions.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { PageMask } from '../pages/page-mask.js';
import type { View } from '../pages/visibility.js';
import { readBlocks } from './block-reader.js';
import { readEntries, readMetadata } from './entry-table.js';
import { active } from './generation.js';
import { withoutInternalKeys, type Metadata } from './index-entry.js';
import type { IndexFollower } from './index-follower.js';
import { entryTerm, valueTerm } from './index-log.js';
import { pagesWithValue } from './key-table.js';
import { Lengths } from './lengths.js';
import type { PageSet } from './page-sets.js';
import {
  decodeBlocks,
  NO_POSTINGS,
  SEGMENT_SIZE,
  segmentOf,
  sumBlocks,
  sumWithin,
  withCounts,
  type Block,
  type Postings,
} from './postings.js';
import { TermCache } from './term-cache.js';
import { fieldPrefix, FIRST_WORD, forEachTerm } from './terms.js';

const POSTINGS_OVERHEAD = 400;
const SETS_PER_TERM = 8;
const BYTES_PER_CHARACTER = 3;
const COUNTS_BYTES = 200;
const BLOCKS_PER_READ = 4096;
const PAGES_PER_READ = 100;
const TERMS_PER_READ = 1000;

/** A word of the text or of a metadata field, which may be open at either end. */
export interface WordPattern {
  readonly field: string;
  readonly stem: string;
  readonly anyStart?: boolean;
  readonly anyEnd?: boolean;
}

/** The term for a plain word. With wildcards it is no term, but still names the pattern. */
export function termOf({ field, stem, anyStart, anyEnd }: WordPattern): string {
  return `${fieldPrefix(field)}${anyStart ? '*' : ''}${stem}${anyEnd ? '*' : ''}`;
}

export function isOpen({ anyStart, anyEnd }: WordPattern): boolean {
  return anyStart === true || anyEnd === true;
}

/** Reads the index that answers. It checks no permission. */
export class IndexReader {
  private readonly cache: TermCache<Postings>;
  private readonly lengths: TermCache<Lengths>;
  private readonly expansions: LRUCache<string, Postings>;
  /** With the length of each as JSON. */
  private readonly entries: TermCache<readonly [Metadata, number]>;
  /** For each term, by the serial of a set of pages. */
  private readonly counts: TermCache<Map<number, number>>;

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
    follower: IndexFollower,
    caches: CacheBudget,
    private readonly settings: Settings,
  ) {
    const bytesOf = ({ pages }: Postings): number => pages.buffer.byteLength + POSTINGS_OVERHEAD;
    this.cache = new TermCache(follower, caches, { name: 'postings', bytesOf, patched: withCounts });
    this.lengths = new TermCache(follower, caches, {
      name: 'lengths',
      bytesOf: ({ byKey }) => byKey.byteLength,
      patched: (lengths, changes) => lengths.update(changes),
    });
    this.expansions = caches.cache('wildcards', bytesOf);
    this.entries = new TermCache(follower, caches, {
      name: 'metadata',
      bytesOf: ([, length]) => BYTES_PER_CHARACTER * length,
    });
    this.counts = new TermCache(follower, caches, { name: 'wordCounts', bytesOf: () => COUNTS_BYTES });
  }

  /** Has an entry for every term asked for. */
  postings(terms: Iterable<string>): Promise<Map<string, Postings>> {
    return this.cache.get(terms, (missing) => this.read(missing));
  }

  /** For terms that count a field's words. */
  async lengthsOf(term: string): Promise<Lengths> {
    const found = await this.lengths.get([term], async () => {
      const postings = (await this.read([term])).get(term) ?? NO_POSTINGS;
      return new Map([[term, new Lengths(postings)]]);
    });
    return found.get(term) as Lengths;
  }

  /** The pages that have exactly this value under a key of their metadata. */
  async pagesWith(name: string, value: string): Promise<PageSet> {
    const term = valueTerm(name, value);
    const found = await this.cache.get([term], async () => {
      const pages = Int32Array.from(await pagesWithValue(this.database.reader, name, value)).sort();
      return new Map([[term, { pages, counts: new Int32Array(pages.length).fill(1) }]]);
    });
    return (found.get(term) ?? NO_POSTINGS).pages;
  }

  /** The postings of all the words that a wildcard stands for in the readable pages, added up. */
  async expand({ state, readable }: View, pattern: WordPattern): Promise<Postings> {
    const cacheKey = `${state.indexEpoch} ${readable.serial} ${termOf(pattern)}`;
    let postings = this.expansions.get(cacheKey);
    if (!postings)
      this.expansions.set(cacheKey, (postings = sumBlocks(await this.blocksLike(pattern, readable))));
    return postings;
  }

  /** How often each term occurs in some pages. Has an entry for every term asked for. */
  async occurrencesIn(pages: PageMask, terms: readonly string[]): Promise<Map<string, number>> {
    const { serial } = pages;
    // A term that changes gets a new map, so a count from before can only land in one that is no longer kept.
    const known = await this.counts.get(terms, (missing) =>
      Promise.resolve(new Map(missing.map((term) => [term, new Map<number, number>()]))),
    );
    const counts = new Map(terms.map((term) => [term, known.get(term)?.get(serial) ?? 0]));
    // In the table's order, so that each share reads other pages of it.
    const missing = terms.filter((term) => !known.get(term)?.has(serial)).sort();
    const segments = missing.length > 0 ? segmentsOf(pages) : [];
    // While one share is added up, the database finds the next.
    await pLimit(2).map(chunksOf(missing, Math.ceil(BLOCKS_PER_READ / segments.length)), async (some) => {
      for (const block of await readBlocks(this.database.reader, segments, some))
        counts.set(block.term, (counts.get(block.term) ?? 0) + sumWithin(block, pages.bytes));
    });
    for (const term of missing) {
      const bySet = known.get(term);
      if (bySet?.size === SETS_PER_TERM) bySet.clear();
      bySet?.set(serial, counts.get(term) ?? 0);
    }
    return counts;
  }

  /** How often each word occurs in the whole index. */
  async totalOccurrences(): Promise<Map<string, number>> {
    const totals = new Map<string, number>();
    // In slices, so that a large vocabulary does not hold up other calls.
    for (let after = '/', more = true; more;) {
      const rows = await active(this.database.reader, 'index_words')
        .select<{ term: string; occurrences: number }[]>('term', 'occurrences')
        .where('term', '>', after)
        .orderBy('term')
        .limit(10_000);
      for (const row of rows) totals.set((after = row.term), row.occurrences);
      more = rows.length > 0;
    }
    return totals;
  }

  async forEachTerm(
    pageKeys: readonly number[],
    visit: (term: string, count: number) => void,
  ): Promise<void> {
    for (const keys of chunksOf(pageKeys, PAGES_PER_READ)) {
      for (const { terms } of (await readEntries(this.database.reader, keys)).values())
        await runPaced(forEachTerm(terms, visit));
    }
  }

  /** Without what only the index uses. It is shared, so it must not be changed. */
  async metadata(pageKeys: readonly number[]): Promise<Map<number, Metadata>> {
    const keys = new Map(pageKeys.map((key) => [entryTerm(key), key]));
    const found = await this.entries.get(keys.keys(), async (missing) => {
      const stored = await readMetadata(
        this.database.reader,
        missing.map((term) => keys.get(term) ?? 0),
      );
      return new Map(
        missing.map((term) => {
          const json = stored.get(keys.get(term) ?? 0) ?? '{}';
          return [term, [withoutInternalKeys(JSON.parse(json) as Metadata), json.length]];
        }),
      );
    });
    return new Map(pageKeys.map((key) => [key, found.get(entryTerm(key))?.[0] ?? {}]));
  }

  private async read(terms: readonly string[]): Promise<Map<string, Postings>> {
    const blocks = new Map(terms.map((term): [string, Block[]] => [term, []]));
    for (const row of await readBlocks(this.database.reader, await this.allSegments(), terms))
      blocks.get(row.term)?.push(row);
    return new Map(
      Array.from(blocks, ([term, own]) => [term, decodeBlocks(own.sort((a, b) => a.segment - b.segment))]),
    );
  }

  /** By the latest state, since what is cached must be as new as the log that has been read. */
  private async allSegments(): Promise<number[]> {
    const { lastPageKey } = await this.freshness.latest();
    return Array.from({ length: segmentOf(lastPageKey) + 1 }, (_unused, segment) => segment);
  }

  /** Only words of `pages` count towards the limit, or the fault would tell of the others. */
  private async blocksLike(pattern: WordPattern, pages: PageMask): Promise<Block[]> {
    const { maxWildcardWords } = this.settings;
    const [segments, words, blocks] = [segmentsOf(pages), new Set<string>(), [] as Block[]];
    for (let after: string | undefined = ''; after !== undefined && segments.length > 0;) {
      const terms = await this.termsLike(pattern, after);
      for (const block of await readBlocks(this.database.reader, segments, terms)) {
        if (sumWithin(block, pages.bytes) === 0) continue;
        words.add(block.term);
        blocks.push(block);
      }
      if (words.size > maxWildcardWords) {
        const wildcard = termOf({ ...pattern, field: '' });
        throw limitExceeded(`the wildcard ${wildcard} is too broad`, 'maxWildcardWords', maxWildcardWords);
      }
      after = terms[TERMS_PER_READ - 1];
    }
    return blocks;
  }

  /** The next few after a term, in order. */
  private termsLike({ field, stem, anyStart, anyEnd }: WordPattern, after: string): Promise<string[]> {
    const { reader } = this.database;
    const prefix = fieldPrefix(field);
    const start = anyStart ? prefix : prefix + stem;
    // One lower bound, since SQLite seeks by only one of several.
    const query = active(reader, 'index_words').where(
      'term',
      after ? '>' : '>=',
      after || start || FIRST_WORD,
    );
    if (start) void query.where('term', '<', `${start}\u{10ffff}`);
    if (anyStart && anyEnd) void query.where(containing(reader, 'term', stem, prefix));
    else if (anyStart) void query.where(endingWith(reader, 'term', stem));
    return query.orderBy('term').limit(TERMS_PER_READ).pluck<string[]>('term');
  }
}

function segmentsOf({ bytes }: PageMask): number[] {
  const segments: number[] = [];
  for (let start = 0; start < bytes.length; start += SEGMENT_SIZE)
    if (bytes.subarray(start, start + SEGMENT_SIZE).some(Boolean)) segments.push(segmentOf(start));
  return segments;
}
