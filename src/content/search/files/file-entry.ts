import { runPaced } from '../../../foundation/base/steps.js';
import { baseName, namespaceOf } from '../../../foundation/ids/namespace.js';
import { EntryTerms } from '../analysis/entry-terms.js';
import { entryOf, type IndexEntry } from '../analysis/index-entry.js';
import { IN_NAME, IN_NAMESPACE, inTitleOf } from '../analysis/marks.js';
import { wordsOf, type Tokenizer } from '../analysis/tokenizer.js';
import { packShown } from '../snippets/page-text.js';

/** The part of `Analyser` that splits text into words. */
export interface Wording {
  readonly tokenizer: Tokenizer;
  prepare(text: string): Promise<string>;
}

/** What queries match. The id is there twice, so that a phrase may have its separators or blanks. */
export function searchedText(id: string, text: string): string {
  return `${id}\n${id.replace(/[:._-]+/g, ' ')}\n${text.replace(/\s+/g, ' ')}`;
}

/** A file is indexed like a page whose title is the file's name. */
export async function fileEntry(wording: Wording, id: string, text = ''): Promise<IndexEntry> {
  const [name, terms] = [baseName(id), new EntryTerms()];
  const written = await wording.prepare(`${id}\n${text}`);
  const places = [
    [inTitleOf(wordsOf(name).length) | IN_NAME, await wording.prepare(name)],
    [IN_NAMESPACE, await wording.prepare(namespaceOf(id))],
  ] as const;
  await runPaced(terms.addWords(wording.tokenizer, { written, seen: written, places }));
  return entryOf(terms, { title: [name] }, packShown([{ anchor: '', heading: '', text }]));
}
