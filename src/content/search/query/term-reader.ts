import { foldCase } from '../../../foundation/base/text.js';
import type { IdReader } from '../../../foundation/ids/id-reader.js';
import type { Analyser } from '../analysis/analyser.js';
import { fitWord, searchForm, SPACED_WORD, SPACELESS, wordsOf } from '../analysis/tokenizer.js';
import type { Term } from './lexer.js';
import { combine, type Query } from './query.js';

const PIECE = new RegExp(`(\\*?)(${SPACED_WORD})(\\*?)|(?:${SPACELESS}\\p{M}*)+`, 'gv');

export interface Syntax {
  /** The metadata keys that `key:value` may name. Any other key is text. */
  readonly fields: ReadonlySet<string>;
  /** In DokuWiki, `from*` finds nothing because `from` is a stop word. */
  readonly wildcardsOnStopWords: boolean;
}

/** Gives each term of a query its meaning. Undefined is a term with nothing to search for. */
export class TermReader {
  constructor(
    private readonly analyser: Analyser,
    private readonly ids: IdReader,
    private readonly syntax: Syntax,
  ) {}

  async read(term: Term): Promise<Query | undefined> {
    const query = await this.positive(term);
    return query && term.negated ? { kind: 'not', query } : query;
  }

  private async positive({ key, text, quoted }: Term): Promise<Query | undefined> {
    const field = foldCase(key);
    if (field === 'ns') return this.namespace(text);
    if (this.syntax.fields.has(field)) {
      const isPlain = !quoted && (text.includes('*') || wordsOf(text).length < 2);
      return isPlain ? this.words(field, text) : this.phrase(field, text, text);
    }
    if (quoted)
      return combine('and', [this.words('', key), this.phrase('', text, await this.analyser.prepare(text))]);
    if (!key && text.startsWith('@')) return this.namespace(text.slice(1));
    if (!key && text.startsWith('^')) return { kind: 'not', query: this.namespace(text.slice(1)) };
    return this.words('', await this.analyser.prepare(`${key} ${text}`));
  }

  private namespace(written: string): Query {
    return { kind: 'namespace', namespace: this.ids.clean(written) };
  }

  private words(field: string, text: string): Query | undefined {
    const pieces = Array.from(
      searchForm(text).matchAll(PIECE),
      ([piece, before, stem, after]): Query | undefined => {
        if (stem === undefined)
          return wordsOf(piece).length > 1
            ? this.phrase(field, piece, piece, true)
            : { kind: 'word', pattern: { field, stem: piece } };
        const pattern = { field, stem: fitWord(stem), anyStart: before === '*', anyEnd: after === '*' };
        if (this.isIndexed(field, stem)) return { kind: 'word', pattern };
        if (!pattern.anyStart && !pattern.anyEnd) return undefined;
        return {
          kind: 'word',
          pattern: this.syntax.wildcardsOnStopWords || stem.length === 1 ? pattern : { field, stem },
        };
      },
    );
    return combine('and', pieces);
  }

  private phrase(field: string, text: string, prepared: string, isImplied = false): Query | undefined {
    const words = wordsOf(prepared).flatMap((stem) => (this.isIndexed(field, stem) ? { field, stem } : []));
    return words.length > 0 ? { kind: 'phrase', field, text: searchForm(text), words, isImplied } : undefined;
  }

  /** Metadata keeps its stop words, or `status:on` could not be found. */
  private isIndexed(field: string, word: string): boolean {
    return field !== '' || !this.analyser.tokenizer.ignores(word);
  }
}
