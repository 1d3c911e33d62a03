import { termOf, type WordPattern } from '../query/query.js';

/** A word of the wiki that a word of a query stands for. */
export interface Form {
  readonly word: string;
  /** `usual` has other accents, and is so much commoner that the typed word is only a careless spelling of it. */
  readonly kind: 'exact' | 'usual' | 'accents' | 'stem' | 'completion' | 'typo';
}

export const FORM_WEIGHTS: Readonly<Record<Form['kind'], number>> = {
  exact: 1,
  usual: 1,
  accents: 0.95,
  stem: 0.85,
  completion: 0.8,
  typo: 0.6,
};

/** A word that a query wants. The first of its forms is the word as it was typed. */
export interface QueryWord {
  readonly pattern: WordPattern;
  /** How often the query has it. What a question repeats is what it is about. */
  readonly times: number;
  readonly forms: readonly Form[];
}

/** By the word that was typed. */
export type Forms = ReadonlyMap<string, readonly Form[]>;

/** Each word once. `forms` has those of the words that may differ from what was typed. */
export function queryWordsOf(patterns: readonly WordPattern[], forms?: Forms): QueryWord[] {
  const words = new Map<string, QueryWord>();
  for (const pattern of patterns) {
    const term = termOf(pattern);
    const times = 1 + (words.get(term)?.times ?? 0);
    words.set(term, { pattern, times, forms: forms?.get(term) ?? [{ word: pattern.stem, kind: 'exact' }] });
  }
  return [...words.values()];
}
