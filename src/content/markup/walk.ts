import type { Steps } from '../../foundation/base/steps.js';
import type { Code, Document, Node } from './nodes.js';

const NODES_PER_STEP = 1000;

/** Visits every node in the order of the text, parents first. */
export function* walk(nodes: readonly Node[], visit: (node: Node) => void): Steps<void> {
  const [outer, places]: [(readonly Node[])[], number[]] = [[], []];
  let [level, at] = [nodes, 0];
  const enter = (inner: readonly Node[] | undefined): void => {
    if (!inner?.length) return;
    outer.push(level);
    places.push(at);
    level = inner;
    at = 0;
  };
  for (let visited = 1; ; visited++) {
    while (at >= level.length) {
      if (outer.length === 0) return;
      level = outer.pop() ?? [];
      at = places.pop() ?? 0;
    }
    const node = level[at++] as Node & { children?: Node[]; inlines?: Node[] };
    visit(node);
    if (node.type !== 'text') {
      enter(node.children);
      enter(node.inlines);
    }
    if (visited % NODES_PER_STEP === 0) yield;
  }
}

/** The blocks that can be downloaded. Their URLs number them in this order. */
export function* codeBlocksOf({ children }: Document): Steps<Code[]> {
  const blocks: Code[] = [];
  yield* walk(children, (node) => node.type === 'code' && node.kind !== 'indented' && blocks.push(node));
  return blocks;
}
