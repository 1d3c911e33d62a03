import type { Steps } from '../../../foundation/base/steps.js';
import type { Node, Quote } from '../nodes.js';
import { shiftOffsets, type Gap } from '../offsets.js';
import { inParagraphs } from '../paragraphs.js';
import { textNode } from '../parser.js';
import type { MarkupRule, Parser } from '../rule.js';

const NEXT_LINE = /\n(?=>)/y;

const LINE_END = /\n/;

/** Lines that follow each other at one depth, without their markers. */
interface Passage {
  readonly depth: number;
  readonly start: number;
  end: number;
  text: string;
  readonly gaps: Gap[];
}

export const quote: MarkupRule = {
  name: 'quote',
  reach: 'container',
  opener: /(?:^|\n)(?=>)/,
  *parse(parser) {
    const open: Quote[] = [];
    for (const passage of yield* readPassages(parser)) {
      const { depth, start, end } = passage;
      const follows = open.length > depth;
      open.splice(depth);
      while (open.length < depth) {
        const inner: Quote = { type: 'quote', children: [], start, end };
        open.at(-1)?.children.push(inner);
        open.push(inner);
      }
      const nodes = yield* parsePassage(parser, passage);
      for (const node of follows ? inParagraphs(nodes) : nodes) open.at(-1)?.children.push(node);
      for (const each of open) each.end = end;
      yield;
    }
    return open[0];
  },
};

function* readPassages(parser: Parser): Steps<Passage[]> {
  const passages: Passage[] = [];
  do {
    const start = parser.position;
    const depth = parser.text.slice(start, start + parser.nestingLeft).search(/[^>]|$/);
    parser.page.nodesLeft -= depth;
    parser.position = start + depth + Number(parser.text[start + depth] === ' ');
    let passage = passages.at(-1);
    if (passage?.depth === depth) passage.text += '\n';
    else passages.push((passage = { depth, start, end: start, text: '', gaps: [] }));
    passage.gaps.push({ from: passage.text.length, shift: parser.position - passage.text.length });
    passage.end = Math.min(parser.find(LINE_END)?.index ?? Infinity, parser.limit);
    passage.text += parser.text.slice(parser.position, passage.end);
    parser.position = passage.end;
    if (passage.gaps.length % 1000 === 0 || passages.length % 1000 === 0) yield;
  } while (parser.take(NEXT_LINE));
  return passages;
}

/** A passage may hold any block. As in DokuWiki it gets no paragraphs: line breaks separate its lines instead. */
function* parsePassage(parser: Parser, { text, depth, gaps }: Passage): Steps<Node[]> {
  const { children } = yield* parser.nested(text, depth).content({ reach: 'container' });
  const blocks = inParagraphs(children);
  const nodes = blocks.flatMap((block, index) => {
    if (block.type !== 'paragraph') return block;
    const before = index > 0 ? [lineBreak(block.start)] : [];
    const after = index < blocks.length - 1 ? [lineBreak(block.end)] : [];
    return [...before, ...withLineBreaks(block.children), ...after];
  });
  yield* shiftOffsets(nodes, gaps);
  return nodes;
}

function withLineBreaks(inline: readonly Node[]): Node[] {
  return inline.flatMap((node, index) => {
    if (node.type !== 'text') return node;
    let { text } = node;
    if (index === 0) text = text.replace(/^\n/, '');
    if (index === inline.length - 1) text = text.replace(/\n$/, '');
    return text
      .split('\n')
      .flatMap((line, at) => [...(at > 0 ? [lineBreak(node.start)] : []), textNode(line, node)]);
  });
}

function lineBreak(at: number): Node {
  return { type: 'lineBreak', start: at, end: at };
}
