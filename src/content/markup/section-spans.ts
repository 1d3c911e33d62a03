import type { Document, Node, Section, Span } from './nodes.js';
import { holdsOutline } from './sections.js';

/** A heading with all that follows it, up to the next heading that is not below it. */
export interface SectionSpan extends Span, Pick<Section, 'title' | 'anchor' | 'alias'> {}

/** In the order of the table of contents. The tree must have been parsed from `text`. */
export function sectionSpans({ children }: Document, text: string): SectionSpan[] {
  const spans: SectionSpan[] = [];
  // A section in a plugin's block ends with the block, and ends none outside it.
  const visit = (nodes: readonly Node[], end: number): void => {
    const open: { level: number; span: SectionSpan }[] = [];
    for (const node of nodes) {
      if (node.type === 'section' && node.title) {
        const { level, title, anchor, alias } = node;
        const span = { title, anchor, alias, start: withIndent(text, node.start), end };
        for (let last = open.at(-1); last && last.level >= level; last = open.at(-1)) {
          last.span.end = span.start;
          open.pop();
        }
        open.push({ level, span });
        spans.push(span);
      }
      if (holdsOutline(node)) visit(node.children, withLineEnd(text, node.children.at(-1)?.end ?? node.end));
    }
  };
  visit(children, text.length);
  return spans;
}

function withIndent(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start === 0 || text[start - 1] === '\n' ? start : offset;
}

function withLineEnd(text: string, offset: number): number {
  const blanks = /[ \t\r]*\n/y;
  blanks.lastIndex = offset;
  return text[offset - 1] !== '\n' && blanks.test(text) ? blanks.lastIndex : offset;
}
