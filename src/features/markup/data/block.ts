import type { Parser } from '../../../content/markup/rule.js';

/** One `name : value`. */
export interface Line {
  readonly name: string;
  readonly value: string;
  /** Where the value stands in the text. */
  readonly start: number;
}

const MAX_LENGTH = 64 * 1024;
const DASHES = /\n[ \t]{0,99}-{4,99}[ \t]{0,99}(?=\n|$)/;
const FENCE = /\n[ \t>]{0,99}(?:`{3,20}|~{3,20})[ \t]{0,99}/;

/**
 * `---- word classes ----`, or a fence as Markdown has them. Its groups are the word and the classes. Every page is
 * searched for it, which a start of fixed signs makes fast.
 */
export const OPENER = /(?:----|```|~~~) ?(data(?:entry|table|list))(?![^\s-])([^\n]{0,200})(?=\n)/;

export function classesIn([, , rest = '']: RegExpExecArray): string[] {
  return rest
    .split(/\s+/)
    .map((word) => word.replace(/^-+|-{2,}$/g, ''))
    .filter(Boolean);
}

/** Moves past the block's end. A `#` after a blank begins a comment, unless it is written `\#`. */
export function takeLines(parser: Parser, opener: RegExpExecArray): Line[] | undefined {
  const from = parser.position;
  const body = parser.takeUntil(opener[0].startsWith('-') ? DASHES : FENCE);
  if (body === undefined || body.length > MAX_LENGTH) return undefined;
  const lines = Array.from(body.matchAll(/^([ \t>]{0,99}([^:#\n]{1,200}):)(.*)/gm));
  if ((parser.page.nodesLeft -= 4 * lines.length + body.split(',').length) < 0) return undefined;
  return lines.map(({ 1: head = '', 2: name = '', 3: rest = '', index }) => ({
    name: name.trim(),
    value: rest.replace(/(?<=\s)#.*/, '').trim(),
    start: from + index + head.length + rest.length - rest.trimStart().length,
  }));
}
