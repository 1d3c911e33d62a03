import { sha256 } from '../base/secrets.js';
import type { Steps } from '../base/steps.js';
import { isLongerThan, truncate } from '../base/text.js';

const WORD = /[\p{L}\p{N}\p{M}]+/gu;
const MAX_WORD_LENGTH = 100;
const WORDS_PER_STEP = 2000;

export function foldCase(text: string): string {
  return text.toLowerCase().normalize('NFC');
}

export function tokenize(text: string): string[] {
  return (foldCase(text).match(WORD) ?? []).map(fitWord);
}

export function* countWords(text: string): Steps<Map<string, number>> {
  const counts = new Map<string, number>();
  let seen = 0;
  for (const [found] of foldCase(text).matchAll(WORD)) {
    const word = fitWord(found);
    counts.set(word, (counts.get(word) ?? 0) + 1);
    if (++seen % WORDS_PER_STEP === 0) yield;
  }
  return counts;
}

/** A word too long for an index key keeps its start and a digest of the whole, so it can still be found. */
function fitWord(word: string): string {
  if (!isLongerThan(word, MAX_WORD_LENGTH)) return word;
  return `${truncate(word, MAX_WORD_LENGTH - 17)}~${sha256(word).slice(0, 16)}`;
}
