import { setImmediate } from 'node:timers/promises';
import { chunksOf } from '../../../foundation/base/lists.js';
import { foldCase } from '../../../foundation/base/text.js';
import type { PageCache } from '../../pages/page-cache.js';
import type { PageMask } from '../../pages/page-mask.js';
import type { View } from '../../pages/visibility.js';
import { isOpen, termOf, type IndexReader, type WordPattern } from '../index-reader.js';
import { intersect, keep, union, without, type PageSet } from '../page-sets.js';
import { NO_POSTINGS, type Postings } from '../postings.js';
import { searchForm } from '../tokenizer.js';
import { leavesOf, patternsOf, type Leaf, type Query } from './query.js';

const PAGES_PER_STEP = 64;

/** Finds the pages for one query. It starts from those that the actor may read, and only ever narrows. */
export class Matcher {
  private readonly postings = new Map<string, Postings>();
  /** Whether a page has a phrase, so that a second match reads no page again. */
  private readonly phrases = new Map<Query, Map<number, boolean>>();

  constructor(
    readonly view: View,
    private readonly index: IndexReader,
    private readonly pages: PageCache,
    /** The readable pages that are searched. */
    readonly scope: PageMask = view.readable,
  ) {}

  /** Reads postings in as few statements as it can. */
  async load(patterns: readonly WordPattern[], terms: readonly string[] = []): Promise<void> {
    const plain = [...terms, ...patterns.filter((pattern) => !isOpen(pattern)).map(termOf)];
    const missing = plain.filter((term) => !this.postings.has(term));
    if (missing.length > 0)
      for (const [term, postings] of await this.index.postings(missing)) this.postings.set(term, postings);
    for (const pattern of patterns.filter(isOpen)) {
      const term = termOf(pattern);
      if (!this.postings.has(term)) this.postings.set(term, await this.index.expand(this.view, pattern));
    }
  }

  /** Of a term that has been loaded. */
  postingsOf(term: string): Postings {
    return this.postings.get(term) ?? NO_POSTINGS;
  }

  /** `within` is some of the scope, and by default all of it. */
  async match(query: Query, within?: PageSet): Promise<PageSet> {
    switch (query.kind) {
      case 'word':
        return this.withWords([query], within);
      case 'phrase':
        return this.withPhrase(query, this.withWords([query], within));
      case 'namespace':
        return this.view.readable.maskWithin(query.namespace).among(within ?? this.scope.keys());
      case 'not':
        return without(within ?? this.scope.keys(), await this.match(query.query, within));
      case 'and': {
        let remaining = within;
        for (const part of query.queries.toSorted((a, b) => this.costOf(a) - this.costOf(b)))
          remaining = await this.match(part, remaining);
        return remaining ?? this.scope.keys();
      }
      case 'or': {
        let found: PageSet = NO_POSTINGS.pages;
        for (const part of query.queries)
          found = union(
            found,
            await this.match(part, readsText(part) ? without(within ?? this.scope.keys(), found) : within),
          );
        return found;
      }
    }
  }

  /** The part that leaves the fewest pages goes first, and one that has to read their text goes last. */
  private costOf(part: Query): number {
    if (readsText(part)) return Number.MAX_SAFE_INTEGER;
    if (part.kind === 'or') return part.queries.reduce((sum, each) => sum + this.costOf(each), 0);
    return part.kind === 'word' ? this.postingsOf(termOf(part.pattern)).pages.length : this.scope.count;
  }

  private withWords(leaves: readonly Leaf[], within: PageSet | undefined): PageSet {
    let remaining = within;
    for (const word of patternsOf(leaves)) {
      const { pages } = this.postingsOf(termOf(word));
      remaining = remaining ? intersect(remaining, pages) : this.scope.among(pages);
    }
    return remaining ?? this.scope.keys();
  }

  private async withPhrase(
    phrase: Extract<Query, { kind: 'phrase' }>,
    candidates: PageSet,
  ): Promise<PageSet> {
    const { field, text } = phrase;
    const known = this.phrases.get(phrase) ?? new Map<number, boolean>();
    this.phrases.set(phrase, known);
    for (const keys of chunksOf([...keep(candidates, (key) => !known.has(key))], PAGES_PER_STEP)) {
      const texts = await (field ? this.valuesOf(field, keys) : this.textsOf(keys));
      keys.forEach((key, at) => known.set(key, searchForm(texts[at] ?? '').includes(text)));
      if (keys.length === PAGES_PER_STEP) await setImmediate();
    }
    return keep(candidates, (key) => known.get(key) === true);
  }

  private async textsOf(keys: readonly number[]): Promise<(string | undefined)[]> {
    const pages = await this.pages.getMany(keys.map((key) => this.view.readable.at(key)?.item.id ?? ''));
    return pages.map((page) => page?.text);
  }

  /** NUL, which no query holds, keeps a phrase from spanning two values. */
  private async valuesOf(field: string, keys: readonly number[]): Promise<string[]> {
    const metadata = await this.index.metadata(keys);
    return keys.map((key) =>
      Object.entries(metadata.get(key) ?? {})
        .flatMap(([name, values]) => (foldCase(name) === field ? values : []))
        .join('\0'),
    );
  }
}

function readsText(query: Query): boolean {
  return leavesOf(query, false).some(({ kind }) => kind === 'phrase');
}
