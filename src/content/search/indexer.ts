import { LOCAL_OPERATOR } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { runPaced, type Progress } from '../../foundation/base/steps.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { readPages } from '../pages/page-table.js';
import type { Analyser } from './analysis/analyser.js';
import { EntryTerms } from './analysis/entry-terms.js';
import { entryOf, NO_ENTRY, type IndexEntry, type Metadata } from './analysis/index-entry.js';
import { isMetadataTerm } from './analysis/terms.js';
import { wordsOf } from './analysis/tokenizer.js';
import type { FileIndexer } from './files/file-indexer.js';
import type { Histogram, WordCount } from './histogram.js';
import type { MetadataIndex } from './metadata-index.js';
import type { Search } from './search.js';
import { decompress } from './storage/compression.js';
import { selectEntries, writeEntries } from './storage/entry-table.js';
import type { Rebuilder } from './storage/rebuilder.js';

interface IndexerParts {
  readonly database: Pick<Database, 'write'>;
  readonly ids: Pick<IdReader, 'page'>;
  readonly analyser: Pick<Analyser, 'version' | 'prepare' | 'tokenizer'>;
  readonly rebuilder: Pick<Rebuilder, 'rebuild'>;
  readonly fileIndexer: Pick<FileIndexer, 'catchUp'>;
  readonly search: Pick<Search, 'all'>;
  readonly metadata: Pick<MetadataIndex, 'lookup' | 'pages'>;
  readonly histogram: Pick<Histogram, 'page'>;
}

/**
 * The index behind one class, for programs that embed the wiki. It checks no permission. What it writes for a
 * page lasts until that page is saved or the index is rebuilt; INDEXER_PAGE_ADD adds to the index for good.
 */
export class Indexer {
  constructor(private readonly parts: IndexerParts) {}

  /** When this changes, a server rebuilds the index as it starts. */
  version(): Promise<string> {
    return this.parts.analyser.version();
  }

  /** The words that would be indexed for a text, in its order. */
  async tokenizer(text: string): Promise<string[]> {
    const { analyser } = this.parts;
    return wordsOf(await analyser.prepare(text)).filter((word) => !analyser.tokenizer.ignores(word));
  }

  /** Replaces the words of an existing page, and keeps its metadata. */
  async addPageWords(page: string, text: string): Promise<void> {
    const { analyser } = this.parts;
    const written = await analyser.prepare(text);
    await this.change(page, async (stored) => {
      const terms = new EntryTerms();
      await runPaced(terms.addWords(analyser.tokenizer, { written, seen: written, places: [] }));
      return changedEntry(stored, terms);
    });
  }

  /** Replaces the values of one key, or of several. No value removes a key. */
  addMetaKeys(page: string, key: string | Metadata, value: string | readonly string[] = []): Promise<void> {
    const given = typeof key === 'string' ? { [key]: [value].flat() } : key;
    return this.change(page, async (stored) => {
      const terms = new EntryTerms();
      await runPaced(terms.addFrom(await decompress(stored.terms), (term) => !isMetadataTerm(term)));
      return changedEntry(stored, terms, given);
    });
  }

  /** Takes a page out of the index. The page itself stays. */
  deletePage(page: string): Promise<void> {
    return this.change(page, () => Promise.resolve(NO_ENTRY));
  }

  /** For each word, which may have wildcards, how often it occurs in each page. */
  async lookup(words: readonly string[]): Promise<Record<string, Record<string, number>>> {
    const found: [string, Record<string, number>][] = [];
    for (const word of words) {
      const hits = await this.parts.search.all(LOCAL_OPERATOR, word);
      found.push([word, Object.fromEntries(hits.map(({ item, score }) => [item.id, score]))]);
    }
    return Object.fromEntries(found);
  }

  lookupKey(key: string, value: string): Promise<string[]> {
    return this.parts.metadata.lookup(LOCAL_OPERATOR, key, value);
  }

  getPages(key = ''): Promise<string[]> {
    return this.parts.metadata.pages(LOCAL_OPERATOR, key);
  }

  async histogram(min = 1, max = 0, minLength = 3, key = ''): Promise<WordCount[]> {
    return (
      await this.parts.histogram.page(LOCAL_OPERATOR, { min, max, minLength, key }, { limit: Infinity })
    ).items;
  }

  /** Builds the index anew while the old one answers. */
  async rebuild(progress?: Progress): Promise<void> {
    await this.parts.rebuilder.rebuild(true, progress);
    await this.indexFiles();
  }

  /** Indexes the texts of new files now. A server does that by itself. */
  indexFiles(): Promise<void> {
    return this.parts.fileIndexer.catchUp();
  }

  private async change(rawId: string, update: (stored: IndexEntry) => Promise<IndexEntry>): Promise<void> {
    const id = this.parts.ids.page(rawId);
    await this.parts.database.write(async (transaction) => {
      const page = (await readPages(transaction.knex, [id])).get(id);
      if (!page?.live) throw new Fault('pageMissing', `${id}; only a saved page can be indexed`);
      const [stored = NO_ENTRY] = await selectEntries(transaction.knex, [page.key], { kind: 'page' });
      writeEntries(transaction, new Map([[page.key, await update(stored)]]));
    });
  }
}

/** With other terms for its text, and some of its metadata replaced. */
async function changedEntry(
  stored: IndexEntry,
  terms: EntryTerms,
  given: Metadata = {},
): Promise<IndexEntry> {
  const shown = (await decompress(stored.shown)).toString();
  return entryOf(terms, { ...(JSON.parse(stored.meta) as Metadata), ...given }, shown);
}
