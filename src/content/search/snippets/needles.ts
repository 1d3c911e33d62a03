import { needleForPhrase, type Needle } from './occurrences.js';
import { termOf, type Leaf } from '../query/query.js';
import { FORM_WEIGHTS } from '../ranking/query-words.js';
import type { WeighedWord } from '../ranking/rarity.js';

const MOST_PAIRS = 32;

export interface WeighedNeedle extends Needle {
  /** Which of the query's words and phrases it is a form of, in their order. */
  readonly part: number;
  readonly weight: number;
}

/** What to look for in the text of a hit. */
export function needlesOf(
  wanted: readonly Leaf[],
  words: readonly WeighedWord[],
  isForgiving: boolean,
): WeighedNeedle[] {
  const byTerm = new Map(words.map((word) => [termOf(word.pattern), word]));
  const parts = new Map<string, Omit<WeighedNeedle, 'part'>[]>();
  const addPhrase = (text: string, patterns: Extract<Leaf, { kind: 'phrase' }>['words']): void => {
    const weight = patterns.reduce((sum, pattern) => sum + (byTerm.get(termOf(pattern))?.rarity ?? 0), 0);
    parts.set(`"${text}`, [{ ...needleForPhrase(text.replace(/\s+/g, ' ').trim()), weight }]);
  };
  for (const leaf of wanted) {
    if (leaf.kind === 'word') {
      const { forms = [], rarity = 0 } = byTerm.get(termOf(leaf.pattern)) ?? {};
      const needles = forms.map(({ word, kind }) => ({
        ...leaf.pattern,
        stem: word,
        weight: rarity * FORM_WEIGHTS[kind],
      }));
      parts.set(termOf(leaf.pattern), needles);
      continue;
    }
    addPhrase(leaf.text, leaf.words);
    // Most words of a script without spaces have two characters.
    for (
      let at = 0;
      isForgiving && leaf.isImplied && at < Math.min(leaf.words.length - 1, MOST_PAIRS);
      at++
    ) {
      const pair = leaf.words.slice(at, at + 2);
      addPhrase(pair.map(({ stem }) => stem).join(''), pair);
    }
  }
  return [...parts.values()].flatMap((needles, part) =>
    needles.map((needle) => ({ ...needle, part, weight: rounded(needle.weight) })),
  );
}

/** Each new page shifts every weight a little. With two digits, what was found with them can be cached. */
function rounded(weight: number): number {
  return Number(weight.toPrecision(2));
}
