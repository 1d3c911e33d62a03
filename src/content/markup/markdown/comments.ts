import type { Span } from '../nodes.js';
import type { Reading } from './reading.js';
import { blockTokens } from './tokenizer.js';

// A comment may begin in one block and end in another, so it is taken out before the blocks are read. Its whole
// length turns into percent signs, which keeps every offset, and a run of four or more of those shows nothing.

const CODE_SPAN = /(?<!`)(`+)(?!`)(?:(?!\n[ \t]*\n)[^]){1,2000}?(?<!`)\1(?!`)/;
// MDX's `{/* #id */}` names a heading.
const MARK = new RegExp(`${CODE_SPAN.source}|\\\\[^]|%%|\\{/\\*(?! *#[\\w-]+ *\\*/\\})|\\*/\\}`, 'g');
const CLOSERS = new Map([
  ['%%', '%%'],
  ['{/*', '*/}'],
]);

export function mayHaveComments(text: string): boolean {
  return text.includes('%%') || text.includes('{/*');
}

/** Masks Obsidian's `%%comments%%` and those of MDX, where they are not in code. */
export function withCommentsMasked(text: string, reading: Reading): string {
  const code = blockTokens(text, reading).tokens.filter(({ type }) =>
    /^(?:fence|code_block|math)$/.test(type),
  );
  const comments: Span[] = [];
  let open: { readonly start: number; readonly closer: string } | undefined;
  let from = 0;
  for (const block of [...code, { start: text.length, end: text.length }]) {
    for (const { 0: mark, index } of text.slice(from, block.start).matchAll(MARK)) {
      const closer = CLOSERS.get(mark);
      if (!open && closer) open = { start: from + index, closer };
      else if (mark === open?.closer) {
        comments.push({ start: open.start, end: from + index + mark.length });
        open = undefined;
      }
    }
    from = block.end;
  }
  // As in Obsidian, one that begins on a line of its own needs no end.
  const around = open && `\n${text}\n`.slice(open.start, open.start + 4);
  if (open && around === '\n%%\n') comments.push({ start: open.start, end: text.length });

  const masked = comments.map(
    ({ start, end }, at) => text.slice(comments[at - 1]?.end, start) + '%'.repeat(end - start),
  );
  return masked.join('') + text.slice(comments.at(-1)?.end);
}
