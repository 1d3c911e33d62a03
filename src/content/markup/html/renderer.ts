import type { Steps } from '../../../foundation/base/steps.js';
import { escapeHtml } from '../../../foundation/base/text.js';
import type { Code, Document, Footnote, FormatName, Node } from '../nodes.js';
import { SMILEYS } from '../rules/typography.js';
import type { MarkupRule } from '../rule.js';
import { codeBlocksOf } from '../walk.js';
import { renderCode, renderListItem, renderSection, renderTable } from './blocks.js';
import { tag, type Piece, type RenderContext } from './context.js';
import { renderLink } from './links.js';
import { renderMedia } from './media.js';

const FORMAT_TAGS: Readonly<Record<FormatName, readonly [string, string]>> = {
  strong: ['<strong>', '</strong>'],
  emphasis: ['<em>', '</em>'],
  underline: ['<em class="u">', '</em>'],
  monospace: ['<code>', '</code>'],
  subscript: ['<sub>', '</sub>'],
  superscript: ['<sup>', '</sup>'],
  deleted: ['<del>', '</del>'],
};

const PIECES_PER_STEP = 1000;

/** Writes one tree with DokuWiki's elements and classes. */
export class HtmlRenderer {
  private readonly footnotes: Footnote[] = [];
  private codeBlocks = new Map<Code, number>();

  constructor(
    private readonly context: RenderContext,
    private readonly rules: readonly MarkupRule[],
  ) {}

  *render(document: Document): Steps<string> {
    this.codeBlocks = new Map((yield* codeBlocksOf(document)).map((block, number) => [block, number]));
    const body = yield* this.write(document.children);
    return this.footnotes.length > 0 ? body + (yield* this.writeFootnotes()) : body;
  }

  private *write(nodes: readonly Node[]): Steps<string> {
    const levels: Iterator<Node | Piece, undefined>[] = [nodes.values()];
    const written: string[] = [];
    let recent: string[] = [];
    for (let count = 1; levels.length > 0; count++) {
      const next = levels.at(-1)?.next().value;
      const piece = typeof next === 'object' && 'type' in next ? this.piecesOf(next) : next;
      if (piece === undefined) levels.pop();
      else if (typeof piece === 'string') recent.push(piece);
      else levels.push(piece.values());
      if (count % PIECES_PER_STEP !== 0) continue;
      written.push(recent.join(''));
      recent = [];
      yield;
    }
    return written.concat(recent).join('');
  }

  private piecesOf(node: Node): string | readonly Piece[] {
    switch (node.type) {
      case 'text':
        return escapeHtml(node.text);
      case 'paragraph':
        return ['\n<p>', node.children, '</p>\n'];
      case 'section':
        return renderSection(node);
      case 'format':
        return [FORMAT_TAGS[node.format][0], node.children, FORMAT_TAGS[node.format][1]];
      case 'list':
        return node.ordered ? ['<ol>\n', node.children, '</ol>\n'] : ['<ul>\n', node.children, '</ul>\n'];
      case 'listItem':
        return renderListItem(node);
      case 'table':
        return renderTable(node);
      case 'quote':
        return ['<blockquote><div class="no">\n', node.children, '</div></blockquote>\n'];
      case 'code':
        return renderCode(node, this.codeBlocks.get(node) ?? 0, this.context);
      case 'footnote':
        return footnoteMark(this.footnotes.push(node), 'fnt', 'fn', 'fn_top');
      case 'link':
        return renderLink(node, this.context);
      case 'media':
        return renderMedia(node, this.context);
      case 'smiley':
        return `${tag('span', { class: 'icon smiley', role: 'img', 'aria-label': node.text })}${SMILEYS.get(node.text)}</span>`;
      case 'lineBreak':
        return '<br/>\n';
      case 'horizontalRule':
        return '<hr/>\n';
      case 'custom':
        return (
          this.rules.find(({ name }) => name === node.rule)?.render?.(node as never, this.context) ?? [
            node.children,
          ]
        );
      default:
        return '';
    }
  }

  /** Footnotes with the same content share one entry. */
  private *writeFootnotes(): Steps<string> {
    const marksByContent = new Map<string, string[]>();
    for (const [index, { children }] of this.footnotes.entries()) {
      const content = yield* this.write(children);
      const marks = marksByContent.get(content) ?? [];
      marks.push(footnoteMark(index + 1, 'fn', 'fnt', 'fn_bot'));
      marksByContent.set(content, marks);
      if (index % 100 === 99) yield;
    }
    const entries = Array.from(
      marksByContent,
      ([content, marks]) =>
        `<div class="fn">${marks.join(', ')}\n<div class="content">${content}</div></div>\n`,
    );
    return `<div class="footnotes">\n${entries.join('')}</div>\n`;
  }
}

function footnoteMark(number: number, here: string, there: string, className: string): string {
  return `<sup><a href="#${there}__${number}" id="${here}__${number}" class="${className}">${number})</a></sup>`;
}
