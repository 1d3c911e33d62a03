import { termOf } from '../index-reader.js';
import type { PageSet } from '../page-sets.js';
import type { Matcher } from '../query/matcher.js';
import type { Query } from '../query/query.js';
import { keepHigher, keepLower, newLevels, SEEN_AS_TYPED, WRITTEN, type Levels } from '../ranking/levels.js';
import type { Matches } from '../ranking/ranking.js';
import { type Weighed } from '../ranking/relevance.js';
import { isLoose, relaxed } from './loose-words.js';

/** The pages with any of the words. A hit's class is how well it holds the word that it holds worst. */
export async function matchLoosely(
  matcher: Matcher,
  query: Query,
  words: readonly Weighed[],
  within: PageSet,
): Promise<Matches> {
  const heldByTerm = new Map(words.map(({ pattern, held }) => [termOf(pattern), held]));
  const { readable } = matcher.view;
  const strictParts = new Map<Query, Levels>();

  const heldOf = async (part: Query): Promise<Levels> => {
    const known =
      part.kind === 'word' && isLoose(part) ? heldByTerm.get(termOf(part.pattern)) : strictParts.get(part);
    if (known) return known;
    const held = newLevels(readable);
    for (const key of await matcher.match(part, within)) held[key] = SEEN_AS_TYPED;
    strictParts.set(part, held);
    return held;
  };
  const levelsOf = async (group: Query): Promise<Levels> => {
    if (group.kind !== 'and' && group.kind !== 'or') return heldOf(group);
    const levels = newLevels(readable).fill(group.kind === 'and' ? SEEN_AS_TYPED : 0);
    for (const part of group.queries)
      (group.kind === 'and' ? keepLower : keepHigher)(levels, await levelsOf(part));
    return levels;
  };

  return { hits: present(within, await levelsOf(relaxed(query))), levels: () => levelsOf(query) };
}

function present(pages: PageSet, levels: Levels): PageSet {
  const kept = new Int32Array(pages.length);
  let length = 0;
  for (let at = 0; at < pages.length; at++) {
    const key = pages[at] ?? 0;
    // Without a branch, which would be guessed wrongly half of the time.
    kept[length] = key;
    length += (levels[key] ?? 0) & WRITTEN;
  }
  return kept.subarray(0, length);
}
