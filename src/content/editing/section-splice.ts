import { isDeepStrictEqual } from 'node:util';
import { Fault } from '../../foundation/base/fault.js';
import type { Document, Node, Span } from '../markup/nodes.js';
import { holdsOutline } from '../markup/sections.js';

export interface Heading {
  readonly start: number;
  readonly title: string;
  /** How many plugins' blocks it stands in. */
  readonly depth: number;
}

export function headingsOf({ children }: Document): Heading[] {
  const within = (nodes: readonly Node[], depth: number): Heading[] =>
    nodes.filter(holdsOutline).flatMap((node) => {
      if (node.type !== 'section') return within(node.children, depth + 1);
      const own = node.title ? [{ start: node.start, title: node.title, depth }] : [];
      return [...own, ...within(node.children, depth)];
    });
  return within(children, 0);
}

/**
 * Puts `own` in the place of a section, with blank lines around it where it would otherwise run into its
 * neighbours. Only the parser knows where that is, so `parse` is asked about each way of joining them.
 */
export async function spliceSection(
  text: string,
  { start, end }: Span,
  own: string,
  parse: (text: string) => Promise<Heading[]>,
): Promise<string> {
  const [before, old, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  if (own === old) return text;
  const outside = (headings: readonly Heading[], length: number): Heading[] =>
    headings.flatMap((heading) => {
      if (heading.start < start) return heading;
      return heading.start < start + length ? [] : { ...heading, start: heading.start - length };
    });
  const neighbours = outside(await parse(text), old.length);

  const closed = own === '' || closingLineEnds(own) ? own : own + closingLineEnds(old);
  const spaced = closed === '' ? '' : closed + missingLineEnds(closed);
  const gap = before === '' ? '' : missingLineEnds(before);
  for (const middle of new Set([closed, spaced, gap + closed, gap + spaced])) {
    const joined = before + middle + after;
    const headings = await parse(joined);
    // Anything but a heading would go on with the paragraph or list before it.
    const firstWord = start + middle.search(/\S/);
    const standsApart =
      own === '' ||
      middle.startsWith(gap) ||
      headings.some((heading) => heading.start >= start && heading.start <= firstWord);
    if (standsApart && isDeepStrictEqual(outside(headings, middle.length), neighbours)) return joined;
  }
  throw new Fault(
    'invalidParams',
    'the text would run into the sections around it; close the code block or tag that it leaves open',
  );
}

function closingLineEnds(text: string): string {
  return text.slice(text.trimEnd().length).replace(/[^\n]/g, '');
}

/** What a text lacks to end in a blank line. */
function missingLineEnds(text: string): string {
  return '\n\n'.slice(closingLineEnds(text).length);
}
