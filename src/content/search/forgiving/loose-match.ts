import type { PageMask } from '../../pages/page-mask.js';
import { termOf } from '../index-reader.js';
import type { PageSet } from '../page-sets.js';
import type { Matcher } from '../query/matcher.js';
import type { Query } from '../query/query.js';
import { keepHigher, keepLower, newLevels, SEEN_AS_TYPED, WRITTEN, type Levels } from '../ranking/levels.js';
import type { Matches } from '../ranking/ranking.js';
import type { Weighed } from '../ranking/relevance.js';
import { isLoose, relaxed } from './loose-words.js';

/** The pages with any of the words. A hit's class is how well it holds the word that it holds worst. */
export async function matchLoosely(
  matcher: Matcher,
  query: Query,
  words: readonly Weighed[],
): Promise<Matches> {
  const heldByTerm = new Map(words.map(({ pattern, held }) => [termOf(pattern), held]));
  // New pages may have come since the words were scored.
  const keyLimit = words[0]?.held?.length ?? matcher.view.readable.bytes.length;
  const strictParts = new Map<Query, Levels>();

  const heldOf = async (part: Query): Promise<Levels> => {
    const known =
      part.kind === 'word' && isLoose(part) ? heldByTerm.get(termOf(part.pattern)) : strictParts.get(part);
    if (known) return known;
    const held = newLevels(keyLimit);
    for (const key of await matcher.match(part)) held[key] = SEEN_AS_TYPED;
    strictParts.set(part, held);
    return held;
  };
  const levelsOf = async (group: Query): Promise<Levels> => {
    if (group.kind !== 'and' && group.kind !== 'or') return heldOf(group);
    const levels = newLevels(keyLimit).fill(group.kind === 'and' ? SEEN_AS_TYPED : 0);
    for (const part of group.queries)
      (group.kind === 'and' ? keepLower : keepHigher)(levels, await levelsOf(part));
    return levels;
  };

  return { hits: present(matcher.scope, await levelsOf(relaxed(query))), levels: () => levelsOf(query) };
}

function present({ bytes }: PageMask, levels: Levels): PageSet {
  const end = Math.min(bytes.length, levels.length);
  const kept = new Int32Array(end + 1);
  let length = 0;
  for (let key = 0; key < end; key++) {
    // Without a branch, which would be guessed wrongly half of the time.
    kept[length] = key;
    length += (levels[key] ?? 0) & WRITTEN & (((bytes[key] ?? 0) + 0xff) >> 8);
  }
  return kept.subarray(0, length);
}
