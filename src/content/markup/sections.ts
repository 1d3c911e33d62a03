import type { Steps } from '../../foundation/base/steps.js';
import { cleanId, type IdRules } from '../../foundation/ids/clean-id.js';
import type { Document, Node, Section } from './nodes.js';

export interface TocEntry {
  readonly level: number;
  readonly title: string;
  readonly anchor: string;
}

/** The fragment that stands for a heading, as DokuWiki forms it. */
export function anchorOf(title: string, rules: IdRules): string {
  const name = cleanId(title, rules).replace(/[:.]/g, '');
  return name.replace(/^[\d_-]+/, '') || `section${name.replace(/\D/g, '')}`;
}

/** Moves the blocks after each heading into its section, and gives each section an anchor of its own. */
export function* inSections(blocks: readonly Node[], rules: IdRules): Steps<Node[]> {
  const top: Node[] = [];
  const nextSuffix = new Map<string, number>();
  let section: Section | undefined;
  for (const block of blocks) {
    if (block.type === 'section') {
      section = block;
      if (block.title) block.anchor = unique(anchorOf(block.title, rules), nextSuffix);
      if (top.push(block) % 200 === 0) yield;
    } else if (section) {
      section.children.push(block);
      section.end = block.end;
    } else {
      top.push(block);
    }
  }
  return top;
}

function unique(wanted: string, nextSuffix: Map<string, number>): string {
  let anchor = wanted;
  let suffix = nextSuffix.get(wanted) ?? 1;
  while (nextSuffix.has(anchor)) anchor = `${wanted}${suffix++}`;
  nextSuffix.set(anchor, 1).set(wanted, suffix);
  return anchor;
}

export function tableOfContents({ children }: Document): TocEntry[] {
  return children.flatMap((node) =>
    node.type === 'section' && node.title
      ? { level: node.level, title: node.title, anchor: node.anchor }
      : [],
  );
}

/** The first heading, or empty. */
export function titleOf({ children }: Document): string {
  return children.find((node): node is Section => node.type === 'section' && node.title !== '')?.title ?? '';
}
