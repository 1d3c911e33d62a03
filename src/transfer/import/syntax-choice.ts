import { type Source, type Syntax, SYNTAXES } from '../../foundation/base/syntax.js';
import { markupIn, pluginReading } from '../dokuwiki/plugin-markup.js';
import { marksIn, syntaxUnder } from '../dokuwiki/syntax-mode.js';
import type { Report } from '../report.js';
import type { Installation } from './installation.js';
import { isDiscussion, type SourceFile } from './inventory.js';

const NAMES = { dokuwiki: "DokuWiki's markup", markdown: 'Markdown' };
/** Markdown reads these as HTML. */
const ALSO_HTML = ['<div>', '<span>', '<html>'];

/** Says in which syntax each revision of an installation is. */
export class SyntaxChoice {
  constructor(private readonly source: Installation) {}

  /** Whether all is DokuWiki's markup, as it was for every import before Markdown. */
  get isPlain(): boolean {
    return this.source.syntaxMode === 'dw' && this.source.syntaxExceptions.size === 0;
  }

  of(
    id: string,
    { revision, file }: { revision: number; file?: SourceFile | undefined },
    text: string,
  ): Syntax {
    const { syntaxMode, syntaxExceptions } = this.source;
    // The import itself writes the pages of comments.
    if (this.isPlain || (file && isDiscussion(file))) return 'dokuwiki';
    return (
      SYNTAXES.find((syntax) => syntaxExceptions.has(`${id} ${revision} ${syntax}`)) ??
      syntaxUnder(syntaxMode, text)
    );
  }

  /** Reports a page that mixes both syntaxes, which only DokuWiki can show. */
  remarkOn(id: string, { text, syntax }: Source, report: Report): void {
    if (this.source.syntaxMode.includes('+') && Object.values(marksIn(text)).every((count) => count > 0))
      report.remark(id, `it uses both kinds of markup, and is read as ${NAMES[syntax]}`);
    if (syntax !== 'markdown') return;
    const tags = [...markupIn(text)].filter(
      (kind) => kind.startsWith('<') && pluginReading(kind) && !ALSO_HTML.includes(kind),
    );
    if (tags.length > 0)
      report.remark(id, `it is Markdown, where only the text inside ${tags.join(' and ')} shows`);
  }
}
