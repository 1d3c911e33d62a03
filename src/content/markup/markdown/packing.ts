import { runSync, type Steps } from '../../../foundation/base/steps.js';
import type { Node } from '../nodes.js';
import { walk } from '../walk.js';

// A tree that came from a thread in one message would hold the event loop for as long as it takes to unpack.

const NODES_PER_PACKET = 1000;

/** A node with the lengths of its lists in their place. */
type Flat = Record<string, unknown> & Partial<Record<'children' | 'inlines', number | Node[]>>;

/** The nodes in the order of `walk`, as JSON. The first says how many are at the top. */
export function packNodes(nodes: readonly Node[]): Uint8Array<ArrayBuffer>[] {
  const packets: Uint8Array<ArrayBuffer>[] = [];
  const waiting: Flat[] = [{ children: nodes.length }];
  const flush = (): unknown => packets.push(new TextEncoder().encode(JSON.stringify(waiting.splice(0))));
  const add = (node: Node): void => {
    const { children, inlines } = node as { children?: Node[]; inlines?: Node[] };
    if (waiting.push({ ...node, children: children?.length, inlines: inlines?.length }) >= NODES_PER_PACKET)
      flush();
  };
  runSync(walk(nodes, add));
  flush();
  return packets;
}

export function* unpackNodes(packets: readonly Uint8Array[]): Steps<Node[]> {
  const root: Node[] = [];
  const unfilled = [{ list: root, length: 1 }];
  for (const packet of packets) {
    for (const flat of JSON.parse(new TextDecoder().decode(packet)) as Flat[]) {
      const parent = unfilled.at(-1);
      if (parent?.list.push(flat as unknown as Node) === parent?.length) unfilled.pop();
      for (const name of ['children', 'inlines'] as const) {
        const length = flat[name];
        if (typeof length !== 'number') continue;
        const list = (flat[name] = []);
        if (length > 0) unfilled.push({ list, length });
      }
    }
    yield;
  }
  return (root[0] as { children: Node[] }).children;
}
