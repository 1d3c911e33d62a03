import type { Steps } from '../../foundation/base/steps.js';
import { foldCase } from '../../foundation/base/text.js';
import { splitValue, termsFrom, valuePrefix, valueTerm } from './analysis/terms.js';
import type { PageSet } from './query/page-sets.js';
import type { MemoryIndex } from './segments/memory-index.js';

/** The pages that have exactly this value under a key of their metadata, hidden ones too. */
export function pagesWith(index: MemoryIndex, key: string, value: string): PageSet {
  return index.postings(valueTerm(key, value), index.everything).pages;
}

/**
 * The values of a key in the pages of `mask`, each with its pages in no order. The pattern ignores case, and may start
 * or end with `*`.
 */
export function* matchingValues(
  index: MemoryIndex,
  mask: Uint8Array,
  key: string,
  pattern = '*',
): Steps<Map<string, number[]>> {
  const [, anyStart, written = '', anyEnd] = /^(\*?)(.*?)(\*?)$/s.exec(pattern) ?? [];
  const [prefix, part, found] = [valuePrefix(key), foldCase(written), new Map<string, number[]>()];
  const matches = (folded: string): boolean => {
    if (anyStart) return anyEnd ? folded.includes(part) : folded.endsWith(part);
    return anyEnd ? folded.startsWith(part) : folded === part;
  };
  const skipped = Buffer.byteLength(prefix);
  yield* index.scan(termsFrom(prefix + (anyStart ? '' : part)), mask, (segment, place, { pages, length }) => {
    const { folded, value } = splitValue(segment.termAt(place, skipped));
    if (!matches(folded)) return;
    const keys = found.get(value) ?? [];
    for (let at = 0; at < length; at++) keys.push(pages[at] ?? 0);
    found.set(value, keys);
  });
  return found;
}
