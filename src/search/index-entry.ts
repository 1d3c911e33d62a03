import { runPaced } from '../base/steps.js';
import type { IndexEntry } from './index-writer.js';
import { lengthTerm } from './terms.js';
import { countWords } from './tokenizer.js';

export async function entryFor(text: string): Promise<IndexEntry> {
  const terms = await runPaced(countWords(text));
  let length = 0;
  for (const count of terms.values()) length += count;
  // Never 0, which would mean that the page is absent.
  terms.set(lengthTerm(), Math.max(length, 1));
  return { terms, meta: {} };
}
