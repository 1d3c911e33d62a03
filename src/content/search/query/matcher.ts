import { setImmediate } from 'node:timers/promises';
import { chunksOf } from '../../../foundation/base/lists.js';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import { foldCase } from '../../../foundation/base/text.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { PageMask } from '../../pages/page-mask.js';
import type { View } from '../../pages/visibility.js';
import { searchForm } from '../analysis/tokenizer.js';
import type { IndexReader } from '../index-reader.js';
import type { MemoryIndex } from '../segments/memory-index.js';
import type { Postings } from '../segments/posting-list.js';
import { intersect, keep, unionOfAll, without, type PageSet } from './page-sets.js';
import { isOpen, leavesOf, patternsOf, termOf, type Leaf, type Query, type WordPattern } from './query.js';
import { expand } from './wildcards.js';

const PAGES_PER_STEP = 64;

export interface MatcherParts {
  readonly index: IndexReader;
  /** The texts in which phrases are looked for. */
  readonly pages: { getMany(ids: readonly string[]): Promise<({ readonly text: string } | undefined)[]> };
  readonly settings: Settings;
}

/** Finds the pages for one query. It starts from those that the actor may read, and only ever narrows. */
export class Matcher {
  private readonly postings = new Map<string, Postings>();
  /** Whether a page has a phrase, so that a second match reads no page again. */
  private readonly phrases = new Map<Query, Map<number, boolean>>();

  constructor(
    private readonly parts: MatcherParts,
    readonly view: View,
    readonly index: MemoryIndex,
    /** The readable pages that are searched. */
    readonly scope: PageMask = view.readable,
  ) {}

  async find(query: Query): Promise<PageSet> {
    await runPaced(this.load(patternsOf(leavesOf(query, false))));
    return this.match(query);
  }

  /** In all readable pages. A wildcard must have been in a query of `find`. */
  postingsOf(term: string): Postings {
    let postings = this.postings.get(term);
    if (!postings) this.postings.set(term, (postings = this.index.postings(term, this.view.readable.bytes)));
    return postings;
  }

  /** Those whose source has the term. */
  pagesWith(term: string): PageSet {
    const { pages, counts } = this.postingsOf(term);
    for (let at = 0; at < counts.length; at++)
      if (counts[at] === 0) return keep(pages, (_key, place) => counts[place] !== 0);
    return pages;
  }

  /** Takes readable pages. */
  inScope(pages: PageSet): PageSet {
    return this.scope === this.view.readable ? pages : this.scope.among(pages);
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
        const found: PageSet[] = [];
        for (const part of query.queries) {
          const open = readsText(part) ? without(within ?? this.scope.keys(), unionOfAll(found)) : within;
          found.push(await this.match(part, open));
        }
        return unionOfAll(found);
      }
    }
  }

  private *load(patterns: readonly WordPattern[]): Steps<void> {
    const { index, view, parts } = this;
    for (const pattern of patterns) {
      const term = termOf(pattern);
      if (isOpen(pattern) && !this.postings.has(term))
        this.postings.set(
          term,
          yield* expand(index, view.readable.bytes, pattern, parts.settings.maxWildcardWords),
        );
      this.postingsOf(term);
      yield;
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
      const pages = this.pagesWith(termOf(word));
      remaining = remaining ? intersect(remaining, pages) : this.inScope(pages);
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
    const pages = await this.parts.pages.getMany(
      keys.map((key) => this.view.readable.at(key)?.item.id ?? ''),
    );
    return pages.map((page) => page?.text);
  }

  /** NUL, which no query holds, keeps a phrase from spanning two values. */
  private async valuesOf(field: string, keys: readonly number[]): Promise<string[]> {
    const metadata = await this.parts.index.metadata(keys);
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
