import type { Steps } from '../../../foundation/base/steps.js';
import type { Markup } from '../markup.js';
import type { Custom, Node } from '../nodes.js';
import { shiftOffsets } from '../offsets.js';
import { inParagraphs } from '../paragraphs.js';
import { walk } from '../walk.js';

// Plugins' rules cannot run on a thread. So their markup is only noted at first, and read afterwards.

type Call = Custom<string>;

/** No rule has this name. */
const UNREAD = '';

/** `fallback` stays if no rule reads the markup. */
export function callNode(markup: string, fallback: Node): Call {
  const { start, end } = fallback;
  return {
    type: 'custom',
    rule: UNREAD,
    block: fallback.type === 'code',
    data: markup,
    children: [fallback],
    start,
    end,
  };
}

const isCall = (node: Node): node is Call => node.type === 'custom' && node.rule === UNREAD;

/** Replaces each call with what the wiki's rules make of it. */
export function* withCallsRead(blocks: Node[], markup: Markup): Steps<Node[]> {
  const calls: Call[] = [];
  yield* walk(blocks, (node) => isCall(node) && calls.push(node));
  if (calls.length === 0) return blocks;
  const results = new Map<Node, Node[]>();
  for (const call of calls) {
    results.set(call, yield* read(call, markup));
    yield;
  }
  const replaced = (nodes: readonly Node[]): Node[] =>
    nodes.flatMap((node) =>
      node.type === 'paragraph' && node.children.some(isCall)
        ? inParagraphs(replaced(node.children))
        : (results.get(node) ?? node),
    );
  const top = replaced(blocks);
  yield* walk(top, (node) => {
    if ('children' in node) node.children = replaced(node.children);
    if ('inlines' in node) node.inlines &&= replaced(node.inlines);
  });
  return top;
}

function* read({ data: written, children, start, end }: Call, markup: Markup): Steps<Node[]> {
  const [node, ...rest] = yield* markup.nodesOf(written, 'container');
  const [fallback] = children;
  if (!node || node.type === 'text' || rest.length > 0) return children;
  if (fallback?.type === 'link') {
    // `![[page]]` has been spelled as an include.
    const { target, address } = fallback;
    const named: Node[] = address ? [{ type: 'reference', kind: 'page', target, address, ...address }] : [];
    return node.type === 'custom' ? [{ ...node, children: named, start, end }] : children;
  }
  yield* shiftOffsets([node], [{ from: 0, shift: start }]);
  return [node];
}
