import { escapeHtml } from '../../../foundation/base/text.js';
import { extensionOf } from '../../../foundation/ids/namespace.js';
import type { Code, HtmlElement, List, ListItem, Section, Table } from '../nodes.js';
import { lengthOf, styleOf } from '../safe/css.js';
import { classes, classPart, type Piece, type RenderContext, tag } from './context.js';

const VOID_ELEMENTS = ['br', 'hr', 'img', 'wbr'];

export function renderSection({
  level,
  title,
  inlines,
  anchor,
  alias,
  otherAliases = [],
  children,
}: Section): Piece[] {
  const openings = [alias, ...otherAliases].map((id) => tag('div', { class: `level${level}`, id }));
  const body = [`${openings.join('')}\n`, children, `\n${'</div>'.repeat(openings.length)}\n`];
  if (!title && !inlines) return body;
  return [
    `\n${tag(`h${level}`, { id: anchor || undefined })}`,
    inlines ?? escapeHtml(title),
    `</h${level}>\n`,
    ...body,
  ];
}

export function renderList({ ordered, firstNumber, children }: List): Piece[] {
  return ordered
    ? [`${tag('ol', { start: firstNumber })}\n`, children, '</ol>\n']
    : ['<ul>\n', children, '</ul>\n'];
}

export function renderElement({ tag: name, attributes, children }: HtmlElement): Piece[] {
  return [tag(name, attributes), children, VOID_ELEMENTS.includes(name) ? '' : `</${name}>`];
}

export function renderListItem({ level, children }: ListItem): Piece[] {
  const firstList = children.findIndex((child) => child.type === 'list');
  const [content, lists] =
    firstList < 0 ? [children, []] : [children.slice(0, firstList), children.slice(firstList)];
  const opening = `<li class="level${level}${lists.length > 0 ? ' node' : ''}"><div class="li">`;
  return [opening, content, '</div>\n', lists, '</li>\n'];
}

export function renderTable({ children: rows, headerRows, widths = [] }: Table): Piece[] {
  const [whole, ...columns] = widths.map((width) => styleOf({ width: lengthOf(width) }));
  const pieces: Piece[] = [
    `<div class="table">${tag('table', { class: 'inline', style: whole })}\n`,
    columns.length > 0
      ? `<colgroup>${columns.map((style) => tag('col', { style })).join('')}</colgroup>\n`
      : '',
    headerRows > 0 ? '<thead>\n' : '',
  ];
  for (const [index, row] of rows.entries()) {
    pieces.push(`<tr class="row${index}">`);
    let column = 0;
    for (const { header, align, colspan, rowspan, children } of row.children) {
      const name = header ? 'th' : 'td';
      const spans =
        (colspan > 1 ? ` colspan="${colspan}"` : '') + (rowspan > 1 ? ` rowspan="${rowspan}"` : '');
      pieces.push(
        `<${name} class="col${column}${align ? ` ${align}align` : ''}"${spans}>`,
        children,
        `</${name}>`,
      );
      column += colspan;
    }
    pieces.push(index + 1 === headerRows ? '</tr>\n</thead>\n' : '</tr>\n');
  }
  pieces.push('</table></div>\n');
  return pieces;
}

export function renderCode(
  { kind, language, filename, text }: Code,
  number: number,
  context: RenderContext,
  html = escapeHtml(text),
): string {
  const box = kind === 'file' ? 'file' : 'code';
  // The name by which DokuWiki's style sheets know HTML.
  const languageClass = language === 'html' ? 'html4strict' : language;
  const className = language ? classes('code', box === 'file' && box, languageClass) : box;
  // Browsers drop a line break right after <pre>.
  const pre = `${tag('pre', { class: className })}${text.startsWith('\n') ? '\n' : ''}${html}</pre>\n`;
  if (!filename) return pre;
  const download = tag('a', {
    href: context.urls.codeBlock(context.id, number),
    class: `mediafile mf_${classPart(extensionOf(filename))}`,
  });
  return `<dl class="${box}">\n<dt>${download}${escapeHtml(filename)}</a></dt>\n<dd>${pre}</dd></dl>\n`;
}
