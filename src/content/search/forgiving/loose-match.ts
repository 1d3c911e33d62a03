import type { Matcher } from '../query/matcher.js';
import { forEachShared, intersect, unionOfAll, type PageSet } from '../query/page-sets.js';
import { termOf, type Query } from '../query/query.js';
import { SEEN_AS_TYPED, UNSEEN, type Levels } from '../ranking/levels.js';
import type { Matches } from '../ranking/ranking.js';
import type { WeighedWord } from '../ranking/rarity.js';
import { isLoose, relaxed } from './loose-words.js';

/** The pages with any of the words. A hit's level is that of the word which it has least well. */
export async function matchLoosely(
  matcher: Matcher,
  query: Query,
  words: readonly WeighedWord[],
): Promise<Matches> {
  const byTerm = new Map(words.map((word) => [termOf(word.pattern), word]));
  const wordOf = (part: Query): WeighedWord | undefined =>
    part.kind === 'word' && isLoose(part) ? byTerm.get(termOf(part.pattern)) : undefined;
  const matched = new Map<Query, Promise<PageSet>>();
  const strictly = (part: Query): Promise<PageSet> => {
    if (!matched.has(part)) matched.set(part, matcher.match(part));
    return matched.get(part) as Promise<PageSet>;
  };

  /** Sets whose union is the pages. */
  const pagesOf = async (part: Query): Promise<PageSet[]> => {
    if (part.kind !== 'and' && part.kind !== 'or')
      return wordOf(part)?.forms.map(({ postings }) => postings.pages) ?? [await strictly(part)];
    const sets: PageSet[][] = [];
    for (const each of part.queries) sets.push(await pagesOf(each));
    return part.kind === 'or' ? sets.flat() : [sets.map(unionOfAll).reduce(intersect)];
  };

  const levelsOf = async (
    part: Query,
    keys: PageSet,
    ofWord: (word: WeighedWord) => Levels,
  ): Promise<Levels> => {
    const word = wordOf(part);
    if (word) return ofWord(word);
    const levels = new Uint8Array(keys.length).fill(part.kind === 'and' ? SEEN_AS_TYPED : UNSEEN);
    if (part.kind !== 'and' && part.kind !== 'or') {
      forEachShared(keys, await strictly(part), (at) => (levels[at] = SEEN_AS_TYPED));
      return levels;
    }
    const pick = part.kind === 'and' ? Math.min : Math.max;
    for (const each of part.queries) {
      const others = await levelsOf(each, keys, ofWord);
      for (let at = 0; at < levels.length; at++) levels[at] = pick(levels[at] ?? 0, others[at] ?? 0);
    }
    return levels;
  };

  return {
    hits: matcher.inScope(unionOfAll(await pagesOf(relaxed(query)))),
    levels: (keys, ofWord) => levelsOf(query, keys, ofWord),
  };
}
