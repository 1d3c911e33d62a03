import { foldCase, isLongerThan, truncate, unstorableReason } from '../../foundation/base/text.js';
import { fieldPrefix, lengthTerm, type TermCounts } from './terms.js';
import { wordsOf } from './tokenizer.js';

export type Metadata = Readonly<Record<string, readonly string[]>>;

/** All that the index holds about one page. An entry without terms removes the page. */
export interface IndexEntry {
  readonly terms: TermCounts;
  readonly meta: Metadata;
}

export const NO_ENTRY: IndexEntry = { terms: new Map(), meta: {} };

/** Filled in from the page itself on every save. */
export const BUILT_IN_KEYS: readonly string[] = ['title', 'links', 'media', 'creator', 'contributors'];

/** Links written `namespace:`, whose target depends on which pages exist. No caller can name this key. */
export const NAMESPACE_LINKS = '!namespaces';

export const MAX_VALUE_LENGTH = 255;

export function isKeyName(key: string): boolean {
  return /^\p{L}[\p{L}\p{M}\p{N}_.-]*$/u.test(key) && !isLongerThan(foldCase(key), 64);
}

/** Takes over `words`, and adds the words of the metadata to them. */
export function entryOf(words: Map<string, number>, given: Metadata): IndexEntry {
  let length = 0;
  for (const count of words.values()) length += count;
  // A length is never 0, which would mean that the page is absent.
  words.set(lengthTerm(), Math.max(length, 1));

  const meta = tidy(given);
  const add = (term: string, count: number): unknown => words.set(term, (words.get(term) ?? 0) + count);
  for (const [key, values] of Object.entries(meta)) {
    if (key === NAMESPACE_LINKS) continue;
    const field = foldCase(key);
    const found = wordsOf(values.join(' '));
    for (const word of found) add(fieldPrefix(field) + word, 1);
    add(lengthTerm(field), Math.max(found.length, 1));
  }
  return { terms: words, meta };
}

/** Keys and values may come from a plugin, and must not be able to break a save. */
function tidy(given: Metadata): Metadata {
  const entries = Object.entries(given)
    .filter(([key]) => isKeyName(key) || key === NAMESPACE_LINKS)
    .map(([key, values]) => {
      const texts = [values].flat().map((value: unknown) => truncate(String(value), MAX_VALUE_LENGTH));
      return [key, [...new Set(texts)].filter((value) => value && !unstorableReason(value))] as const;
    });
  return Object.fromEntries(entries.filter(([, values]) => values.length > 0));
}
