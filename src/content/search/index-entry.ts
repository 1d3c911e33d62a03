import { chunksOf } from '../../foundation/base/lists.js';
import { forEachInSteps, type Steps } from '../../foundation/base/steps.js';
import { foldCase, isLongerThan, truncate, unstorableReason } from '../../foundation/base/text.js';
import { SEEN_LENGTH } from './marks.js';
import { fieldPrefix, lengthTerm, packTerms, unpackTerms, type TermCounts } from './terms.js';
import { wordsOf } from './tokenizer.js';

export type Metadata = Readonly<Record<string, readonly string[]>>;

/** All that the index holds about one page. An entry without terms removes the page. */
export interface IndexEntry {
  readonly terms: TermCounts;
  readonly meta: Metadata;
  /** As `packShown` gives it. Snippets come from it. */
  readonly shown?: string | undefined;
}

/** An entry as it is stored, which takes a fraction of the memory. */
export interface PackedEntry {
  readonly terms: string;
  readonly meta: string;
  /** In UTF-8, because a large save holds a thousand of these at once. */
  readonly shown?: Buffer | undefined;
}

export const NO_PACKED_ENTRY: PackedEntry = { terms: '', meta: '{}' };

export function* packEntry({ terms, meta, shown }: IndexEntry): Steps<PackedEntry> {
  return {
    terms: yield* packTerms(terms),
    meta: JSON.stringify(meta),
    shown: shown === undefined ? undefined : Buffer.from(shown),
  };
}

export function* unpackEntry({ terms, meta, shown }: PackedEntry): Steps<IndexEntry> {
  const entry = { terms: yield* unpackTerms(terms), meta: JSON.parse(meta) as Metadata };
  return shown ? { ...entry, shown: shown.toString() } : entry;
}

export function sizeOfEntry({ terms, meta, shown }: PackedEntry): number {
  return terms.length + meta.length + (shown?.length ?? 0);
}

/** Filled in from the page itself on every save. */
export const BUILT_IN_KEYS: readonly string[] = ['title', 'links', 'media', 'creator', 'contributors'];

/** Links written `namespace:`, whose target depends on which pages exist. No caller can name this key. */
export const NAMESPACE_LINKS = '!namespaces';

/** The ids of the pages that stand for a page's tags. No caller can name this key either. */
export const TAG_LINKS = '!tags';

const INTERNAL_KEYS: readonly string[] = [NAMESPACE_LINKS, TAG_LINKS];

export function withoutInternalKeys(meta: Metadata): Metadata {
  return Object.fromEntries(Object.entries(meta).filter(([key]) => !INTERNAL_KEYS.includes(key)));
}

export const MAX_VALUE_LENGTH = 255;

const VALUES_PER_STEP = 1000;

export function isKeyName(key: string): boolean {
  return /^\p{L}[\p{L}\p{M}\p{N}_.-]*$/u.test(key) && !isLongerThan(foldCase(key), 64);
}

/** Takes over `words`, and adds the words of the metadata and the terms for ranking to them. */
export function* entryOf(
  words: Map<string, number>,
  given: Metadata,
  forRanking: TermCounts = new Map(),
): Steps<IndexEntry> {
  let length = 0;
  yield* forEachInSteps(words.values(), (count) => (length += count));
  // A length is never 0, which would mean that the page is absent.
  for (const term of [lengthTerm(), SEEN_LENGTH]) words.set(term, Math.max(length, 1));

  const meta = yield* addFields(words, given);
  yield* forEachInSteps(forRanking, ([term, count]) => words.set(term, count));
  return { terms: words, meta };
}

/** Adds the terms of the metadata, and gives what can be stored of it. */
export function* addFields(terms: Map<string, number>, given: Metadata): Steps<Metadata> {
  const meta = yield* tidy(given);
  const add = (term: string, count: number): unknown => terms.set(term, (terms.get(term) ?? 0) + count);
  for (const [key, values] of Object.entries(meta)) {
    if (INTERNAL_KEYS.includes(key)) continue;
    const field = foldCase(key);
    let fieldLength = 0;
    for (const some of chunksOf(values, VALUES_PER_STEP)) {
      const found = wordsOf(some.join(' '));
      for (const word of found) add(fieldPrefix(field) + word, 1);
      fieldLength += found.length;
      yield;
    }
    add(lengthTerm(field), Math.max(fieldLength, 1));
  }
  return meta;
}

/** Keys and values may come from a plugin, and must not be able to break a save. */
function* tidy(given: Metadata): Steps<Metadata> {
  const kept: [string, string[]][] = [];
  for (const [key, values] of Object.entries(given)) {
    if (!isKeyName(key) && !INTERNAL_KEYS.includes(key)) continue;
    const texts = new Set<string>();
    yield* forEachInSteps<unknown>(Array.isArray(values) ? values : [values], (value) => {
      const text = truncate(String(value), MAX_VALUE_LENGTH);
      if (text && !unstorableReason(text)) texts.add(text);
    });
    if (texts.size > 0) kept.push([key, [...texts]]);
  }
  return Object.fromEntries(kept);
}
