import { escapeHtml } from '../../../foundation/base/text.js';
import type { Code, ListItem, Node, Quote, Table, TableRow } from '../nodes.js';
import { classes, classPart, type Piece, tag } from './context.js';

// Where CommonMark and GitHub have other elements than DokuWiki, Markdown gets theirs.

export function renderMarkdownItem({ checked, children }: ListItem): Piece[] {
  if (checked === undefined) return ['<li>', children, '</li>\n'];
  const opening = '<li class="task-list-item">';
  const box = `${tag('input', { type: 'checkbox', disabled: '', checked: checked && '' })} `;
  const [first, ...rest] = children;
  return first?.type === 'paragraph'
    ? [`${opening}<p>${box}`, first.children, '</p>\n', rest, '</li>\n']
    : [opening + box, children, '</li>\n'];
}

export function renderMarkdownQuote({ alert, inlines, folded, children }: Quote): Piece[] {
  if (!alert) return ['<blockquote>\n', children, '</blockquote>\n'];
  const [box, head] = folded === undefined ? ['div', 'p'] : ['details', 'summary'];
  const title = inlines?.length ? inlines : escapeHtml(alert.charAt(0).toUpperCase() + alert.slice(1));
  const isUntitled = inlines?.length === 0 && folded === undefined;
  return [
    tag(box, { class: `markdown-alert markdown-alert-${classPart(alert)}`, open: folded === false && '' }),
    ...(isUntitled ? [] : [`<${head} class="markdown-alert-title">`, title, `</${head}>\n`]),
    children,
    `</${box}>\n`,
  ];
}

/** A browser keeps one of the `details` with the same name open, so they need no script. */
export function* renderTabs(tabs: readonly Node[], name: string): Iterable<Piece> {
  yield '<div class="tabs">\n';
  for (const [at, tab] of tabs.entries()) {
    yield `${tag('details', { class: 'tab', name, open: at === 0 && '' })}<summary>`;
    yield tab.type === 'tab' && tab.inlines?.length ? tab.inlines : String(at + 1);
    yield* ['</summary><div>\n', tab.type === 'tab' ? tab.children : [tab], '</div></details>\n'];
  }
  yield '</div>\n';
}

export function renderMarkdownCode({ language, filename, text }: Code, html = escapeHtml(text)): string {
  const pre = tag('pre', { class: classes('code', classPart(language)) });
  const code = tag('code', { class: language !== '' && `language-${language}` });
  const block = `${pre}${code}${html}${text && '\n'}</code></pre>\n`;
  return filename ? `<dl class="code">\n<dt>${escapeHtml(filename)}</dt>\n<dd>${block}</dd></dl>\n` : block;
}

export function renderMarkdownTable({ children: rows }: Table): Piece[] {
  const body = rows.length > 1 ? ['<tbody>\n', rows.slice(1), '</tbody>'] : [];
  return [
    '<div class="table"><table class="inline">\n<thead>\n',
    rows.slice(0, 1),
    '</thead>\n',
    ...body,
    '</table></div>\n',
  ];
}

export function renderMarkdownRow({ children: cells }: TableRow): Piece[] {
  const pieces: Piece[] = ['<tr>'];
  for (const { header, align, children } of cells) {
    const name = header ? 'th' : 'td';
    pieces.push(
      align ? `<${name} align="${align}" class="${align}align">` : `<${name}>`,
      children,
      `</${name}>`,
    );
  }
  pieces.push('</tr>\n');
  return pieces;
}
