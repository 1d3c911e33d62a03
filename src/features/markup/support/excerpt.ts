import type { Node, Section } from '../../../content/markup/nodes.js';
import type { Options } from './calls.js';

/** The part of a page that an include asks for. */
export interface Excerpt {
  readonly nodes: readonly Node[];
  /** That of the first heading, counting one that is dropped as a level further in. */
  readonly topLevel: number | undefined;
  readonly isShortened: boolean;
}

const isHeaded = (node: Node): node is Section => node.type === 'section' && node.title !== '';

export function excerptOf(page: readonly Node[], anchor: string, options: Options): Excerpt {
  const whole = anchor ? (sectionIn(page, anchor) ?? blockIn(page, anchor) ?? []) : page;
  const first = whole.find(isHeaded);
  const second = (options.firstseconly ?? options.firstsectiononly) ? whole.filter(isHeaded)[1] : undefined;
  const dropped = options.noheader && first;
  const nodes = (second ? whole.slice(0, whole.indexOf(second)) : whole).flatMap((node) =>
    node === dropped ? dropped.children : node,
  );
  return {
    nodes: (options.nofooter ?? options.notags) ? withoutTags(nodes) : nodes,
    topLevel: first && first.level + (dropped ? 1 : 0),
    isShortened: second !== undefined,
  };
}

/** A section with those below it, wherever it stands. */
function sectionIn(nodes: readonly Node[], anchor: string): Node[] | undefined {
  for (const [at, node] of nodes.entries()) {
    if (node.type === 'section' && [node.anchor, node.alias, ...(node.otherAliases ?? [])].includes(anchor)) {
      const end = nodes.findIndex(
        (other, place) => place > at && other.type === 'section' && other.level <= node.level,
      );
      return nodes.slice(at, end < 0 ? undefined : end);
    }
    const inner =
      (node.type === 'section' || node.type === 'custom' || node.type === 'element') &&
      sectionIn(node.children, anchor);
    if (inner) return inner;
  }
  return undefined;
}

/** The paragraph or the list item that ends in the anchor, or the block before it if it stands alone. */
function blockIn(nodes: readonly Node[], anchor: string): Node[] | undefined {
  const isWanted = (node: Node): boolean => node.type === 'anchor' && node.id === anchor;
  for (const [at, node] of nodes.entries()) {
    if (isWanted(node)) return nodes.slice(Math.max(at - 1, 0), at + 1);
    if (!('children' in node)) continue;
    if (node.type === 'paragraph' && node.children.some(isWanted)) return [node];
    const item = node.type === 'list' && node.children.find(({ children }) => children.some(isWanted));
    const inner = item ? [{ ...node, children: [item] }] : blockIn(node.children, anchor);
    if (inner) return inner;
  }
  return undefined;
}

function withoutTags(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => {
    if (node.type === 'custom' && node.rule === 'tag') return [];
    if (node.type !== 'section' && node.type !== 'paragraph') return node;
    const children = withoutTags(node.children);
    const isEmpty =
      node.type === 'paragraph' && children.every((child) => child.type === 'text' && !child.text.trim());
    return isEmpty ? [] : { ...node, children };
  });
}
