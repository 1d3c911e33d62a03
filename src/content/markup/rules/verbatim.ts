import { textNode } from '../parser.js';
import type { MarkupRule } from '../rule.js';

const PERCENT_SIGNS = /%%/;
const END_TAG = /<\/nowiki>/;

export const verbatim: MarkupRule = {
  name: 'verbatim',
  reach: 'inline',
  opener: /%%|<nowiki>/,
  parse(parser, opener) {
    const text = parser.takeUntil(opener[0] === '%%' ? PERCENT_SIGNS : END_TAG);
    return text === undefined ? undefined : textNode(text, parser.spanFrom(opener));
  },
};
