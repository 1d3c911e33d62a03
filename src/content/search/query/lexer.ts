import { limitExceeded } from '../../../foundation/base/fault.js';
import { foldCase } from '../../../foundation/base/text.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import { searchForm, SPACED_WORD, withoutInvisibles } from '../analysis/tokenizer.js';

export interface Term {
  readonly kind: 'term';
  readonly negated: boolean;
  /** What stood before a colon, which may turn out to be a metadata key or just text. */
  readonly key: string;
  readonly text: string;
  readonly quoted: boolean;
}

export type Token =
  Term | { readonly kind: 'open'; readonly negated: boolean } | { readonly kind: 'close' | 'or' };

// A quotation mark without a partner matches nothing here, and so is skipped.
const TOKEN =
  /(-?)(?:(\()|(?:(\p{L}[\p{L}\p{M}\p{N}_.-]{0,63}):)?(?:["“]([^"“”]*)["”]|([^\s()|"“”]+)))|(\))|\|/gu;
const WORDS = new RegExp(SPACED_WORD, 'gv');
const STARRED_WORDS = new RegExp(`\\*?${SPACED_WORD}\\*?`, 'gv');
const CHARACTERS_PER_TERM = 2000;
const LONGEST_UNFINISHED = 200;

export function tokensOf(query: string, { maxQueryTerms }: Settings): Token[] {
  const tooLong = (): Error => limitExceeded('the query has too many terms', 'maxQueryTerms', maxQueryTerms);
  if (query.length > maxQueryTerms * CHARACTERS_PER_TERM) throw tooLong();
  let terms = 0;
  const tokens = Array.from(withoutInvisibles(query).matchAll(TOKEN)).flatMap(
    ([whole, minus, open, key = '', phrase, bare, close]): Token | [] => {
      if (open) return { kind: 'open', negated: minus === '-' };
      if (close) return { kind: 'close' };
      if (/^(\||or)$/i.test(whole)) return { kind: 'or' };
      if (/^and$/i.test(whole)) return [];
      const text = phrase ?? bare ?? '';
      terms += text.match(WORDS)?.length ?? 1;
      return { kind: 'term', negated: minus === '-', key, text, quoted: phrase !== undefined };
    },
  );
  if (terms > maxQueryTerms) throw tooLong();
  return tokens;
}

/** The query with other words in place of some, outside quotes, fields, namespaces, wildcards and negated terms. */
export function respelled(
  query: string,
  fields: ReadonlySet<string>,
  words: ReadonlyMap<string, string>,
): string {
  return withoutInvisibles(query).replace(
    TOKEN,
    (whole, minus: string, _open, key = '', _phrase, bare?: string) => {
      const field = foldCase(key as string);
      if (minus || bare === undefined || /^[@^]/.test(whole) || field === 'ns' || fields.has(field))
        return whole;
      return whole.replace(STARRED_WORDS, (word) => words.get(searchForm(word)) ?? word);
    },
  );
}

/** The word that a query ends in, which its writer may still be typing. One letter says too little. */
export function lastWordOf(query: string): string | undefined {
  const ending = withoutInvisibles(query.slice(-LONGEST_UNFINISHED));
  const word = ending.match(WORDS)?.at(-1);
  return word !== undefined && word.length > 1 && ending.endsWith(word) ? searchForm(word) : undefined;
}
