import { inParagraphsAfterBlocks } from '../paragraphs.js';
import { textNode } from '../parser.js';
import type { MarkupRule } from '../rule.js';

const CLOSER = /\)\)/;

export const footnote: MarkupRule = {
  name: 'footnote',
  reach: 'inline',
  opener: /\(\(/,
  *parse(parser, opener) {
    if (!parser.find(CLOSER) || parser.open.includes('footnote')) return undefined;
    const { children, closer } = yield* parser.content({ reach: 'container', until: CLOSER });
    parser.position += closer?.[0].length ?? 0;
    const flowing = children.map((node) => (node.type === 'blankLine' ? textNode('\n', node) : node));
    return { type: 'footnote', children: inParagraphsAfterBlocks(flowing), ...parser.spanFrom(opener) };
  },
};
