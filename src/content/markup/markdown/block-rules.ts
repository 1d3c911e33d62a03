import type { StateBlock } from 'markdown-it';
import { ATTRIBUTES } from './attributes.js';
import { indentedHeader } from './callouts.js';
import { readingOf } from './reading.js';

// The blocks that Obsidian and site generators add to CommonMark, and for which the library has no plugin.

export type BlockRule = (state: StateBlock, line: number, end: number, silent: boolean) => boolean;

const CODE_INDENT = 4;
const MOST_LINES = 500;

export const startOf = (state: StateBlock, line: number): number =>
  (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
export const indentOf = (state: StateBlock, line: number): number =>
  (state.sCount[line] ?? 0) - state.blkIndent;
export const isCode = (state: StateBlock, line: number): boolean => indentOf(state, line) >= CODE_INDENT;

/** Without its indent. Looking at a line counts as work. */
export function lineAt(state: StateBlock, line: number): string {
  const text = state.src.slice(startOf(state, line), state.eMarks[line]).trimEnd();
  readingOf(state).take(0);
  return text;
}

/** Reads the lines up to `end`, or up to one that is indented less than `indent`, as blocks. */
export function readWithin(state: StateBlock, line: number, end: number, indent = state.blkIndent): void {
  const { blkIndent, lineMax } = state;
  Object.assign(state, { line, blkIndent: indent, lineMax: end });
  state.md.block.tokenize(state, line, end);
  Object.assign(state, { blkIndent, lineMax });
}

function emit(state: StateBlock, type: string, line: number, next: number, content = ''): true {
  Object.assign(state.push(type, '', 0), { map: [line, next], content });
  state.line = next;
  return true;
}

/** The first line after `line` that passes the test, unless the container ends before it. */
function findLine(
  state: StateBlock,
  line: number,
  end: number,
  test: (text: string) => boolean,
): number | undefined {
  for (let next = line + 1; next < Math.min(end, line + MOST_LINES); next++) {
    const text = lineAt(state, next);
    if (text && indentOf(state, next) < 0) break;
    if (test(text)) return next;
  }
  return undefined;
}

const admonition: BlockRule = (state, line, end, silent) => {
  const first = state.skipEmptyLines(line + 1);
  const header = indentedHeader(lineAt(state, line), first < end && isCode(state, first));
  if (!header || silent) return header !== undefined;
  let next = line + 1;
  // Its own search, since a line that is not indented must not go on with a paragraph in it.
  for (let at = first; at < end && isCode(state, at); at = state.skipEmptyLines(next)) next = at + 1;
  readingOf(state).spend((next - line) / 16);
  Object.assign(state.push('callout_open', '', 1), { map: [line, next], meta: { header } });
  readWithin(state, line + 1, next, state.blkIndent + CODE_INDENT);
  state.push('callout_close', '', -1);
  state.line = next;
  return true;
};

/** One that ends on its first line is left to the inline rule. */
const math: BlockRule = (state, line, end, silent) => {
  const opening = lineAt(state, line);
  if (!opening.startsWith('$$') || opening.includes('$$', 2)) return false;
  const last = findLine(state, line, end, (text) => text.includes('$$') || (!text && opening !== '$$'));
  if (last === undefined || !lineAt(state, last).endsWith('$$')) return false;
  return (
    silent ||
    emit(
      state,
      'math',
      line,
      last + 1,
      state
        .getLines(line, last + 1, state.blkIndent, false)
        .trim()
        .slice(2, -2),
    )
  );
};

/** To MkDocs, the words after a comment are Markdown. The library's last rule is that for a paragraph. */
const afterComment: BlockRule = (state, line, end, silent) =>
  !silent &&
  /^<!--(?:(?!-->).){0,500}--> +[^\s<](?!.*<!--)/.test(lineAt(state, line)) &&
  (state.md.block.ruler.getRules('').at(-1)?.(state, line, end, false) ?? false);

/** Docusaurus puts MDX in such a fence to keep it from other tools. */
const fencedMdx: BlockRule = (state, line, end, silent) => {
  const marks = /^(`{3,})mdx-code-block$/.exec(lineAt(state, line))?.[1];
  const last = marks && !silent ? findLine(state, line, end, (text) => text === marks) : undefined;
  if (!last) return false;
  readWithin(state, line + 1, last);
  state.line = last + 1;
  return true;
};

const IMPORT =
  /^import\s+(?:(?:[\w$]+,?\s*)?(?:\{[^{}]*\}|\*\s+as\s+[\w$]+)?\s*from\s*)?['"][^'"\n]+['"];?(?:\n|$)/;
const EXPORT =
  /^export\s+(?:(?:const|let|var)\s+[\w$]+\s*=|(?:default\s+)?(?:async\s+)?function\b.*\(|default\s+[({]|\{)/;

/** MDX's `import` and `export`, which go on to a blank line outside any bracket. */
const moduleCode: BlockRule = (state, line, end, silent) => {
  if (silent || state.level > 0) return false;
  const start = startOf(state, line);
  const ahead = state.src.slice(start, start + 1000).replace(/[ \t]+/g, ' ');
  const statement = IMPORT.exec(ahead.replace(/ \n/g, '\n'))?.[0];
  if (statement) return emit(state, 'hidden', line, line + statement.trim().split('\n').length);
  if (!EXPORT.test(ahead)) return false;
  let depth = 0;
  const isEnd = (text: string): boolean => {
    for (const [bracket] of text.matchAll(/[[\]{}()]/g)) depth += '[{('.includes(bracket) ? 1 : -1;
    return !text && depth <= 0;
  };
  const next =
    findLine(state, line - 1, end, isEnd) ?? (depth === 0 && end < line + MOST_LINES ? end : undefined);
  return next !== undefined && emit(state, 'hidden', line, next);
};

/** Each with the type of its token, whose content is the first group. */
const ONE_LINERS: readonly (readonly [RegExp, string])[] = [
  [new RegExp(`^(${ATTRIBUTES})$`, 'u'), 'attributes'],
  [/^(?:\[TOC\]|\[\[_?(?:toc|TOC)_?\]\]|:{3,}|-+8<-+)$/, 'hidden'],
  // A line of Jinja, Liquid or Go's templates that calls or steers something. `{{date}}` is a placeholder, and stays.
  [/^(?:\{%.{1,1000}%\}|\{\{-? ?(?:[\w.]{1,60}\(|\$|(?:range|if|else|with|end)\b).{0,1000}\}\})$/, 'hidden'],
  [/^\*\[([^\]]{1,100}\]:.{0,500})$/, 'abbreviation'],
  [/^(?:-+8<-+ ["']|<<< (?=[@.])|\{\* |\{!+>? ?)([^\s"'!{}]{1,500})(?:["']|.{0,200}[}\]])?$/, 'snippet'],
];

const oneLiner: BlockRule = (state, line, _end, silent) => {
  const text = lineAt(state, line);
  const [pattern, type = ''] = ONE_LINERS.find(([each]) => each.test(text)) ?? [];
  return pattern !== undefined && (silent || emit(state, type, line, line + 1, pattern.exec(text)?.[1]));
};

const BY_FIRST_SIGNS: readonly (readonly [RegExp, BlockRule])[] = [
  [/!!!|\?\?\?|===[ !+]/y, admonition],
  [/\$\$/y, math],
  [/<!--/y, afterComment],
  [/`{3,9}mdx-/y, fencedMdx],
  [/(?:im|ex)port\b/y, moduleCode],
  [/\{|\[\[?_?toc|:::|\*\[|-{1,9}8<|<<</iy, oneLiner],
];
const FIRST_SIGNS = '!?=$<`ie{[:*-';

/** They are one rule to the library, so that a plain line costs one test. */
export const addedBlocks: BlockRule = (state, line, end, silent) => {
  const start = startOf(state, line);
  if (!FIRST_SIGNS.includes(state.src.charAt(start)) || isCode(state, line)) return false;
  for (const [sticky, rule] of BY_FIRST_SIGNS) {
    sticky.lastIndex = start;
    if (sticky.test(state.src)) return rule(state, line, end, silent);
  }
  return false;
};
