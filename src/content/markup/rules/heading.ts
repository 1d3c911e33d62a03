import { trimCharacters } from '../../../foundation/base/text.js';
import type { MarkupRule } from '../rule.js';

const LINE_END = /\n|$/;
const CLOSER = /==[ \t]*(?=\n|$)/;

export const heading: MarkupRule = {
  name: 'heading',
  reach: 'page',
  opener: /(?<![^\n])[ \t]*==/,
  parse(parser, opener) {
    const lineEnd = parser.find(LINE_END)?.index ?? 0;
    if ((parser.find(CLOSER, parser.position + 1)?.index ?? Infinity) > lineEnd) return undefined;
    const line = parser.text.slice(parser.position - 2, (parser.position = lineEnd));
    const level = Math.max(7 - line.search(/[^=]|$/), 1);
    const title = trimCharacters(trimCharacters(line.trimEnd(), '='), ' \t');
    return { type: 'section', level, title, anchor: '', children: [], ...parser.spanFrom(opener) };
  },
};
