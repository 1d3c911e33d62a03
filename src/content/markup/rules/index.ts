import type { MarkupRule } from '../rule.js';
import { code, indented } from './code.js';
import { footnote } from './footnote.js';
import { formats } from './formatting.js';
import { heading } from './heading.js';
import { link } from './link.js';
import { list } from './list.js';
import { blankLine, directive, horizontalRule, lineBreak } from './marks.js';
import { media } from './media.js';
import { quote } from './quote.js';
import { table } from './table.js';
import { doubleQuote, smiley, symbol, times } from './typography.js';
import { bareEmail, bareShare, bareUrl } from './url.js';
import { verbatim } from './verbatim.js';

export const BUILT_IN_RULES: readonly MarkupRule[] = [
  list,
  indented,
  directive,
  heading,
  table,
  ...formats,
  lineBreak,
  footnote,
  horizontalRule,
  verbatim,
  code,
  quote,
  smiley,
  symbol,
  times,
  doubleQuote,
  link,
  media,
  bareUrl,
  bareEmail,
  bareShare,
  blankLine,
];
