import type { MarkupRule } from '../rule.js';

/** As in DokuWiki, a line of only blanks takes its line break along, unless a list or a table needs it. */
export const blankLine: MarkupRule = {
  name: 'blankLine',
  reach: 'container',
  opener: /\n(?=[ \t]*\n)|(?<![^\n])[ \t]+\n(?! {2,}[*-]|\t+[*-]|[|^])/,
  parse: (parser, opener) => ({ type: 'blankLine', ...parser.spanFrom(opener) }),
};

export const horizontalRule: MarkupRule = {
  name: 'horizontalRule',
  reach: 'container',
  opener: /(?:^|\n)-{4,}(?=\n|$)/,
  parse: (parser, opener) => ({ type: 'horizontalRule', ...parser.spanFrom(opener) }),
};

export const lineBreak: MarkupRule = {
  name: 'lineBreak',
  reach: 'inline',
  opener: /\\\\(?:[ \t]|(?=\n|$))/,
  parse: (parser, opener) => ({ type: 'lineBreak', ...parser.spanFrom(opener) }),
};

export const directive: MarkupRule = {
  name: 'directive',
  reach: 'inline',
  opener: /~~(NOTOC|NOCACHE)~~/,
  parse: (parser, opener) => ({ type: 'directive', name: opener[1] ?? '', ...parser.spanFrom(opener) }),
};
