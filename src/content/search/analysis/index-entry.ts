import { chunksOf } from '../../../foundation/base/lists.js';
import { forEachInSteps, runPaced, type Steps } from '../../../foundation/base/steps.js';
import { foldCase, isLongerThan, truncate, unstorableReason } from '../../../foundation/base/text.js';
import { compress } from '../storage/compression.js';
import type { EntryTerms } from './entry-terms.js';
import { quantityOf } from './quantities.js';
import { fieldPrefix, lengthTerm, quantityTerm, valueTerm } from './terms.js';
import { wordsOf } from './tokenizer.js';

export type Metadata = Readonly<Record<string, readonly string[]>>;

/** All that the index holds about one page, as it is stored. */
export interface IndexEntry {
  /** A segment with this page alone, through `compress`. */
  readonly terms: Buffer;
  /** JSON. */
  readonly meta: string;
  /** As `packShown` gives it, through `compress`. Snippets come from it. */
  readonly shown: Buffer;
}

/** It removes a page from the index. */
export const NO_ENTRY: IndexEntry = { terms: Buffer.alloc(0), meta: '{}', shown: Buffer.alloc(0) };

/** Adds the terms of the metadata to those given. */
export async function entryOf(terms: EntryTerms, given: Metadata, shown: string): Promise<IndexEntry> {
  const meta = await runPaced(addMetadata(terms, given));
  return {
    terms: await compress(await runPaced(terms.pack())),
    meta: JSON.stringify(meta),
    shown: await compress(Buffer.from(shown)),
  };
}

/** Filled in from the page itself on every save. */
export const BUILT_IN_KEYS: readonly string[] = ['title', 'links', 'media', 'creator', 'contributors'];

/** What a page or a caller cannot set. `ns` means a namespace in a search. */
export const RESERVED_KEYS: readonly string[] = [...BUILT_IN_KEYS, 'ns'];

/** Links written `namespace:`, whose target depends on which pages exist. No caller can name this key. */
export const NAMESPACE_LINKS = '!namespaces';

/** The namespaces whose content a page lists. */
export const LISTED = '!listed';

/** The ids of the pages that stand for a page's tags. No caller can name this key either. */
export const TAG_LINKS = '!tags';

/** A page has this key, with itself as the value, while it is indexed as plain text because its parse timed out. */
export const UNPARSED = '!unparsed';

/** The other ids by which a page is reached. */
export const ALIASES = '!aliases';

/** A page with aliases has its own id here, which saves reading the metadata of any other. */
export const HAS_ALIASES = '!aliased';

const INTERNAL_KEYS: readonly string[] = [NAMESPACE_LINKS, LISTED, TAG_LINKS, UNPARSED, ALIASES, HAS_ALIASES];

export function withoutInternalKeys(meta: Metadata): Metadata {
  return Object.fromEntries(Object.entries(meta).filter(([key]) => !INTERNAL_KEYS.includes(key)));
}

export const MAX_VALUE_LENGTH = 255;

const VALUES_PER_STEP = 1000;

export function isKeyName(key: string): boolean {
  return /^\p{L}[\p{L}\p{M}\p{N}_.-]*$/u.test(key) && !isLongerThan(foldCase(key), 64);
}

/** Gives what can be stored of it. */
function* addMetadata(terms: EntryTerms, given: Metadata): Steps<Metadata> {
  const meta = yield* tidy(given);
  const counts = new Map<string, number>();
  const add = (term: string, count: number): unknown => counts.set(term, (counts.get(term) ?? 0) + count);
  for (const [key, values] of Object.entries(meta)) {
    const [field, hasWords] = [foldCase(key), !INTERNAL_KEYS.includes(key)];
    let fieldLength = 0;
    for (const some of chunksOf(values, VALUES_PER_STEP)) {
      for (const value of some) {
        counts.set(valueTerm(key, value), 1);
        const quantity = hasWords && quantityOf(value);
        if (quantity) counts.set(quantityTerm(key, quantity.kind, quantity.value), 1);
      }
      const found = hasWords ? wordsOf(some.join(' ')) : [];
      for (const word of found) add(fieldPrefix(field) + word, 1);
      fieldLength += found.length;
      yield;
    }
    if (hasWords) add(lengthTerm(field), Math.max(fieldLength, 1));
  }
  yield* forEachInSteps(counts, ([term, count]) => terms.add(term, count));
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
