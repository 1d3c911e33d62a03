import type { Knex } from 'knex';
import { isPath, PAGE_ENDING } from '../../content/markup/markdown/addresses.js';
import type { Node } from '../../content/markup/nodes.js';
import { walk } from '../../content/markup/walk.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Source, Syntax } from '../../foundation/base/syntax.js';
import { withCurrentRevision } from '../../foundation/changes/history-tables.js';
import type { Domain } from '../../wiki/domain.js';
import { marksIn, type SyntaxMode, syntaxUnder } from '../dokuwiki/syntax-mode.js';
import type { Report } from '../report.js';

/** DokuWiki has one setting for all pages, where a revision here has its own syntax. */
export class SyntaxExport {
  /** The text of `SYNTAX_EXCEPTIONS`. */
  exceptions = '';

  private constructor(
    readonly mode: SyntaxMode,
    private readonly wiki: Domain,
    private readonly report: Report,
  ) {}

  /** Chooses the mode under which DokuWiki parses the most pages correctly. */
  static async of(knex: Knex, wiki: Domain, report: Report): Promise<SyntaxExport> {
    const used = await withCurrentRevision(knex, 'page')
      .where({ live: 1 })
      .distinct()
      .pluck<Syntax[]>('syntax');
    const prefersMarkdown = (used.length === 1 ? used[0] : wiki.settings.syntax) === 'markdown';
    const [alone, mixed] = prefersMarkdown ? (['md', 'md+dw'] as const) : (['dw', 'dw+md'] as const);
    return new SyntaxExport(used.length > 1 ? mixed : alone, wiki, report);
  }

  async add(id: string, revision: number, source: Source, isCurrent: boolean): Promise<void> {
    const { text, syntax } = source;
    if (syntaxUnder(this.mode, text) !== syntax) this.exceptions += `${id} ${revision} ${syntax}\n`;
    const reason = isCurrent && (await this.difference(source));
    if (reason) this.report.remark(id, `DokuWiki will read it differently: ${reason}`);
  }

  private async difference(source: Source): Promise<string | undefined> {
    const { text, syntax } = source;
    const marks = this.mode.includes('+') ? marksIn(text) : undefined;
    if (syntax === 'dokuwiki') return marks?.markdown ? 'some of its text looks like Markdown' : undefined;
    const lacking = new Set<string | undefined>();
    await this.wiki.trees.readAsWritten(source, ({ children }) =>
      runPaced(walk(children, (node) => lacking.add(lackedByDokuWiki(node, text)))),
    );
    const features = [...lacking].filter(Boolean).sort().join(', ');
    return [
      'it is Markdown, which only releases from 2026 on read',
      features && `and those without ${features}`,
      marks?.dokuwiki && "and some of its text looks like DokuWiki's markup",
    ]
      .filter(Boolean)
      .join(', ');
  }
}

/** Markdown features that DokuWiki, by its documentation, does not support. */
function lackedByDokuWiki(node: Node, text: string): string | undefined {
  if ('address' in node && node.address) {
    const { start, end } = node.address;
    if (node.type !== 'reference' && (start < node.start || end > node.end)) return 'reference definitions';
    if (isPath(text.slice(start, end)) || PAGE_ENDING.test(text.slice(start, end))) return 'links by path';
  }
  if (node.type === 'section' && text[node.start] !== '#') return 'underlined headings';
  if (node.type === 'section' && node.inlines) return 'formatting in headings';
  if (node.type === 'listItem' && node.checked !== undefined) return 'task lists';
  if (node.type === 'quote' && node.alert) return 'alerts';
  return {
    frontMatter: 'front matter',
    footnote: 'footnotes',
    element: 'HTML',
    tabs: 'tabs',
    math: 'mathematics',
  }[node.type as string];
}
