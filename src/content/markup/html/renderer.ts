import type { Steps } from '../../../foundation/base/steps.js';
import { escapeHtml } from '../../../foundation/base/text.js';
import type { Custom, Document, Footnote, FormatName, Node, Section } from '../nodes.js';
import type { RenderedSize } from '../rendered-size.js';
import type { MarkupRule } from '../rule.js';
import { SMILEYS } from '../rules/typography.js';
import { holdsOutline, type TocEntry } from '../sections.js';
import { codeBlocksOf } from '../walk.js';
import {
  renderCode,
  renderElement,
  renderList,
  renderListItem,
  renderSection,
  renderTable,
} from './blocks.js';
import { tag, type Piece, type RenderContext } from './context.js';
import { renderHashtag, renderLink } from './links.js';
import {
  renderMarkdownCode,
  renderMarkdownItem,
  renderMarkdownQuote,
  renderMarkdownRow,
  renderMarkdownTable,
  renderTabs,
} from './markdown-blocks.js';
import { renderMedia } from './media.js';

const FORMAT_TAGS: Readonly<Record<FormatName, readonly [string, string]>> = {
  strong: ['<strong>', '</strong>'],
  emphasis: ['<em>', '</em>'],
  underline: ['<em class="u">', '</em>'],
  monospace: ['<code>', '</code>'],
  subscript: ['<sub>', '</sub>'],
  superscript: ['<sup>', '</sup>'],
  deleted: ['<del>', '</del>'],
  marked: ['<mark>', '</mark>'],
};

const PIECES_PER_STEP = 1000;
const CHARACTERS_PER_STEP = 2 ** 16;

/** What was fetched or worked out for a tree's nodes beforehand. */
export class Prepared {
  /** What each rule's `load` gave. */
  readonly loaded = new Map<Node, unknown>();
  /** The HTML of a code block's text, and the MathML of a formula. */
  readonly highlighted = new Map<Node, string>();
  /** An included code block's number on its own page. */
  readonly codeNumbers = new Map<Node, number>();
  /** The node at which a limit was reached, and what to tell the reader. */
  cutShort: { readonly node: Node; readonly reason: string } | undefined;
}

/** Pieces that are being written, and the page from which they come. */
interface Level {
  readonly rest: Iterator<Node | Piece, unknown>;
  readonly context: RenderContext;
  /** Whether headings here belong to the table of contents. */
  readonly isOutline: boolean;
}

export interface ShownHeading extends TocEntry {
  /** The page that it is included from, if any. */
  readonly page?: string | undefined;
}

/** Writes one tree as HTML, with DokuWiki's classes. */
export class HtmlRenderer {
  /** Filled in as the tree is written. */
  readonly toc: ShownHeading[] = [];
  private readonly footnotes: { readonly node: Footnote; readonly context: RenderContext }[] = [];
  private readonly rules: ReadonlyMap<string, MarkupRule>;
  private groupsOfTabs = 0;

  constructor(
    private readonly context: RenderContext,
    rules: readonly MarkupRule[],
    private readonly size: RenderedSize,
    private readonly prepared = new Prepared(),
  ) {
    this.rules = new Map(rules.map((rule) => [rule.name, rule]));
  }

  *render(document: Document): Steps<string> {
    for (const [number, block] of (yield* codeBlocksOf(document)).entries())
      this.prepared.codeNumbers.set(block, number);
    const body = yield* this.write(document.children, this.context, true);
    return this.footnotes.length > 0 ? body + (yield* this.writeFootnotes()) : body;
  }

  private *write(nodes: readonly Node[], outermost: RenderContext, hasOutline = false): Steps<string> {
    const levels: Level[] = [{ rest: nodes.values(), context: outermost, isOutline: hasOutline }];
    const written: string[] = [];
    let recent: string[] = [];
    let recentLength = 0;
    for (let count = 1, level = levels[0]; level; count++, level = levels.at(-1)) {
      const next = level.rest.next().value as Node | Piece | undefined;
      const isNode = typeof next === 'object' && 'type' in next;
      const context =
        isNode && next.type === 'included'
          ? { ...level.context, id: next.id, syntax: next.syntax }
          : level.context;
      const isOutline = level.isOutline && (!isNode || holdsOutline(next));
      if (isOutline && isNode && next.type === 'section') this.noteHeading(next, context);
      const piece = isNode ? this.piecesOf(next, context) : next;
      if (piece === undefined) levels.pop();
      else if (typeof piece !== 'string') levels.push({ rest: piece[Symbol.iterator](), context, isOutline });
      else {
        recent.push(piece);
        recentLength += piece.length;
      }
      if (count % PIECES_PER_STEP !== 0 && recentLength < CHARACTERS_PER_STEP && levels.length > 0) continue;
      written.push(this.size.add(recent.join('')));
      [recent, recentLength] = [[], 0];
      if (levels.length > 0) yield;
    }
    return written.join('');
  }

  private noteHeading({ level, title, anchor }: Section, context: RenderContext): void {
    if (title)
      this.toc.push({ level, title, anchor, page: context === this.context ? undefined : context.id });
  }

  private piecesOf(node: Node, context: RenderContext): string | Iterable<Piece> {
    const isMarkdown = context.syntax === 'markdown';
    switch (node.type) {
      case 'text':
        return node.text.length > CHARACTERS_PER_STEP ? escapedInParts(node.text) : escapeHtml(node.text);
      case 'paragraph':
        return ['\n<p>', node.children, '</p>\n'];
      case 'section':
        return renderSection(node);
      case 'format':
        return [FORMAT_TAGS[node.format][0], node.children, FORMAT_TAGS[node.format][1]];
      case 'list':
        return renderList(node);
      case 'listItem':
        return isMarkdown ? renderMarkdownItem(node) : renderListItem(node);
      case 'table':
        return isMarkdown ? renderMarkdownTable(node) : renderTable(node);
      case 'tableRow':
        // DokuWiki's tables write their own rows.
        return renderMarkdownRow(node);
      case 'quote':
        if (isMarkdown) return renderMarkdownQuote(node);
        return ['<blockquote><div class="no">\n', node.children, '</div></blockquote>\n'];
      case 'code':
        if (isMarkdown) return renderMarkdownCode(node, this.prepared.highlighted.get(node));
        return renderCode(
          node,
          this.prepared.codeNumbers.get(node) ?? 0,
          context,
          this.prepared.highlighted.get(node),
        );
      case 'tabs':
        return renderTabs(node.children, `tabs-${this.context.id}-${++this.groupsOfTabs}`);
      case 'math':
        return this.prepared.highlighted.get(node) ?? `<code class="math">${escapeHtml(node.tex)}</code>`;
      case 'anchor':
        return node.id && `${tag('span', { id: node.id })}</span>`;
      case 'hashtag':
        return renderHashtag(node.name, context);
      case 'footnote':
        return footnoteMark(this.footnotes.push({ node, context }), 'fnt', 'fn', 'fn_top');
      case 'link':
        return renderLink(node, context);
      case 'media':
        return renderMedia(node, context);
      case 'smiley':
        return `${tag('span', { class: 'icon smiley', role: 'img', 'aria-label': node.text })}${SMILEYS.get(node.text)}</span>`;
      case 'lineBreak':
        return '<br/>\n';
      case 'horizontalRule':
        return '<hr/>\n';
      case 'element':
        return renderElement(node);
      case 'included':
        return [node.children];
      case 'custom':
        return this.renderCustom(node, context);
      default:
        return '';
    }
  }

  private *renderCustom(node: Custom, context: RenderContext): Iterable<Piece> {
    const { loaded, cutShort } = this.prepared;
    const rule = this.rules.get(node.rule);
    const pieces = rule?.render?.(node as never, context, loaded.get(node) as never) ?? [node.children];
    yield* typeof pieces === 'string' ? [pieces] : pieces;
    if (node === cutShort?.node)
      yield `<span class="limit_reached">Something is left out here: ${escapeHtml(cutShort.reason)}.</span>\n`;
  }

  /** Footnotes with the same content share one entry. */
  private *writeFootnotes(): Steps<string> {
    const marksByContent = new Map<string, string[]>();
    for (const [index, { node, context }] of this.footnotes.entries()) {
      const content = yield* this.write(node.children, context);
      const marks = marksByContent.get(content) ?? [];
      const mark = footnoteMark(index + 1, 'fn', 'fnt', 'fn_bot');
      marks.push(this.size.add(marks.length > 0 ? `, ${mark}` : mark));
      marksByContent.set(content, marks);
      if (index % 100 === 99) yield;
    }
    const { size } = this;
    const entries = Array.from(marksByContent, ([content, marks]) =>
      [
        size.add('<div class="fn">'),
        marks.join(''),
        size.add('\n<div class="content">'),
        content,
        size.add('</div></div>\n'),
      ].join(''),
    );
    return size.add('<div class="footnotes">\n') + entries.join('') + size.add('</div>\n');
  }
}

function footnoteMark(number: number, here: string, there: string, className: string): string {
  return `<sup><a href="#${there}__${number}" id="${here}__${number}" class="${className}">${number})</a></sup>`;
}

/** A page that is all one text would otherwise be escaped in one step. */
function* escapedInParts(text: string): Iterable<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + CHARACTERS_PER_STEP;
    // Not between the halves of a character, whose bytes are counted.
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield escapeHtml(text.slice(start, end));
  }
}
