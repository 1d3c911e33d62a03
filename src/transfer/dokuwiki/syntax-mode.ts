import type { Syntax } from '../../foundation/base/syntax.js';
import { linesOf } from './old-text.js';

/** The values of DokuWiki's setting `syntax`. The mixed ones read both kinds of markup, and prefer the first. */
export const SYNTAX_MODES = ['dw', 'md', 'dw+md', 'md+dw'] as const;

export type SyntaxMode = (typeof SYNTAX_MODES)[number];

/** In an export's `conf`: the revisions that `syntaxUnder` would misjudge, as lines of id, revision and syntax. */
export const SYNTAX_EXCEPTIONS = 'syntax.revisions';

export function syntaxModeOf(value: string): SyntaxMode | undefined {
  return SYNTAX_MODES.find((mode) => mode === value.trim().toLowerCase());
}

export function preferredSyntax(mode: SyntaxMode): Syntax {
  return mode.startsWith('md') ? 'markdown' : 'dokuwiki';
}

/** In a mixed mode, this is the syntax whose markup the text uses more. */
export function syntaxUnder(mode: SyntaxMode, text: string): Syntax {
  if (!mode.includes('+')) return preferredSyntax(mode);
  const { dokuwiki, markdown } = marksIn(text);
  if (dokuwiki === markdown) return preferredSyntax(mode);
  return dokuwiki > markdown ? 'dokuwiki' : 'markdown';
}

/** Markup that only one syntax has, with a weight. A heading weighs most, since it gives the title. */
const MARKS: readonly (readonly [Syntax, number, RegExp])[] = [
  ['dokuwiki', 3, /^[ \t]{0,9}={2,7}[^=].*==[ \t]*$/],
  ['markdown', 3, /^#{1,6}[ \t]+\S/],
  ['dokuwiki', 1, /^\^.*[|^][ \t]*$/],
  ['markdown', 1, /^(?=.*\|)[|: \t]{0,9}-{3}[-|: \t]*$/],
  ['markdown', 1, /^(?:[-*+]|\d{1,9}\.)[ \t]+\S/],
  [
    'dokuwiki',
    1,
    /(?<![:/])\/\/[^\s/][^/]{0,200}(?<!:)\/\/|''[^']{1,200}''|\(\([^()]{1,300}\)\)|%%[^%]{1,200}%%|\\\\(?:\s|$)/,
  ],
  [
    'markdown',
    1,
    /\[[^[\]]{0,200}\]\([^\s()]{1,500}[ )]|`[^`]{1,200}`|(?<![\w*])\*[^\s*][^*]{0,200}(?<=\S)\*(?![\w*])/,
  ],
];

export function marksIn(text: string): Record<Syntax, number> {
  const marks = { dokuwiki: 0, markdown: 0 };
  let closer: string | undefined;
  let inMarkdownList = false;
  for (const line of linesOf(text)) {
    if (closer) {
      if (line.includes(closer)) closer = undefined;
      continue;
    }
    const fence = /^ {0,3}(```(?=`*[^`]*$)|~~~)/.exec(line.slice(0, 500))?.[1];
    const prose = line.replace(/`[^`]{1,200}`/g, '`_`');
    const [opening, tag] = /<(code|file|nowiki)(?=[\s>])/.exec(prose) ?? [];
    if (fence ?? opening) {
      marks[fence ? 'markdown' : 'dokuwiki'] += 2;
      closer = fence ?? (line.includes(`</${tag}>`) ? undefined : `</${tag}>`);
      continue;
    }
    const isItem = /^[ \t]*[-*]/.test(line);
    if (/^(?: {2}|\t)/.test(line)) {
      // An indented item counts for DokuWiki, unless it is nested in a Markdown list. Other indented lines are code.
      if (!isItem) continue;
      if (!inMarkdownList) marks.dokuwiki++;
    } else if (line) {
      inMarkdownList = /^(?:[-*+]|\d{1,9}[.)])[ \t]/.test(line);
    }
    for (const [syntax, weight, pattern] of MARKS) if (pattern.test(prose)) marks[syntax] += weight;
  }
  return marks;
}
