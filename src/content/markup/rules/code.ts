import type { MarkupRule } from '../rule.js';

const END_TAGS = { code: /<\/code>/, file: /<\/file>/ };

/** `<code language filename [options]>`, where `-` is no language. */
export const code: MarkupRule = {
  name: 'code',
  reach: 'block',
  opener: /<(code|file)\b/,
  parse(parser, opener) {
    const kind = opener[1] === 'file' ? 'file' : 'code';
    const inside = parser.takeUntil(END_TAGS[kind]);
    if (inside === undefined) return undefined;
    const tagEnd = inside.indexOf('>');
    const attributes = tagEnd < 0 ? inside : inside.slice(0, tagEnd);
    const [, first = '', filename = ''] = /^\s*([^\s[]*)\s*([^[]*)/.exec(attributes) ?? [];
    const language = first === '-' ? '' : first.replace(/[^\w-]/g, '');
    const text = tagEnd < 0 ? '' : inside.slice(tagEnd + 1).replace(/^\n|\n$/g, '');
    return { type: 'code', kind, language, filename: filename.trim(), text, ...parser.spanFrom(opener) };
  },
};

const BLOCK_END = /\n(?! {2}|\t)|$/;

export const indented: MarkupRule = {
  name: 'indented',
  reach: 'container',
  opener: /(?:^|\n)(?: {2}|\t)(?![*-])/,
  parse(parser, opener) {
    const end = Math.min(parser.find(BLOCK_END)?.index ?? 0, parser.limit);
    const text = parser.text.slice(parser.position, end).replace(/\n(?: {2}|\t)/g, '\n');
    parser.position = end;
    const span = parser.spanFrom(opener);
    if (text.trim() === '') return { type: 'blankLine', ...span };
    return { type: 'code', kind: 'indented', language: '', filename: '', text, ...span };
  },
};
