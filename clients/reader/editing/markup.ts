import type { View } from '../lib/wiki.js';

export type Syntax = View['syntax'];

export const SYNTAX_NAMES: Readonly<Record<Syntax, string>> = {
  dokuwiki: 'DokuWiki markup',
  markdown: 'Markdown',
};

export function titleLine(syntax: Syntax, title: string): string {
  return syntax === 'markdown' ? `# ${title.replace(/[\\*_`[<]/g, '\\$&')}` : `====== ${title} ======`;
}

/** How a link names a page or file from anywhere. */
export function absolute(syntax: Syntax, id: string): string {
  return syntax === 'markdown' ? `/${id.replaceAll(':', '/')}` : `:${id}`;
}

export function fileMarkup(syntax: Syntax, id: string, label: string, isPicture: boolean): string {
  const target = absolute(syntax, id);
  return syntax === 'markdown' ? `${isPicture ? '!' : ''}[${label}](${target})` : `{{${target}|${label}}}`;
}

/** Puts `text` in place of a range, as if it was typed. */
export function type(area: HTMLTextAreaElement, text: string, start: number, end: number): void {
  area.focus();
  area.setSelectionRange(start, end);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else lets the user undo it.
  document.execCommand('insertText', false, text);
}
