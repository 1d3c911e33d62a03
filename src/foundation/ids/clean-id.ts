import { toNfc, trimCharacters } from '../base/text.js';
import { foldAccents } from './accents.js';
import { SEPARATORS } from './separators.js';

export const WORD_SEPARATORS = ['_', '-', '.'] as const;

export interface IdRules {
  readonly foldAccents: boolean;
  readonly slashSeparates: boolean;
  readonly wordSeparator: (typeof WORD_SEPARATORS)[number];
}

/** Cleaning can shrink a name a great deal, but what lies beyond this is not worth the time. */
export const MAX_RAW_LENGTH = 8192;

const ALREADY_CLEAN = /^[a-z0-9]+(?:[_:.-][a-z0-9]+){0,50}$/;

/** The id that DokuWiki makes of a name. Cleaning a clean id changes nothing. */
export function cleanId(raw: string, rules: IdRules): string {
  if (ALREADY_CLEAN.test(raw)) return raw;
  const lower = toNfc(toNfc(raw.slice(0, MAX_RAW_LENGTH).toWellFormed()).toLowerCase());
  return (rules.foldAccents ? foldAccents(lower) : lower)
    .split(rules.slashSeparates ? /[:;/]/ : /[:;]/)
    .map((part) => trimCharacters(part.replace(SEPARATORS[rules.wordSeparator], rules.wordSeparator), '._-'))
    .filter(Boolean)
    .join(':');
}
