import type { Steps } from '../../foundation/base/steps.js';
import { cleanId, type IdRules } from '../../foundation/ids/clean-id.js';
import type { Document, FrontMatter, Node, Section } from './nodes.js';
import { walk } from './walk.js';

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

/** Hands out anchors, each once. */
export class Anchors {
  private readonly nextSuffix = new Map<string, number>();

  claim(wanted: string): string {
    let anchor = wanted;
    let suffix = this.nextSuffix.get(wanted) ?? 1;
    while (this.nextSuffix.has(anchor)) anchor = `${wanted}${suffix++}`;
    this.nextSuffix.set(anchor, 1).set(wanted, suffix);
    return anchor;
  }

  claimIfFree(wanted: string): boolean {
    return !this.nextSuffix.has(wanted) && this.claim(wanted) === wanted;
  }
}

/** Moves the blocks after each heading into its section, and gives each section an anchor of its own. */
export function* inSections(blocks: readonly Node[], rules: IdRules, anchors = new Anchors()): Steps<Node[]> {
  const top = underHeadings(blocks);
  yield* walk(top, (node) => {
    if (node.type === 'section' && node.title)
      node.anchor = anchors.claim(node.anchor || anchorOf(node.title, rules));
    else if (node.type === 'custom' || node.type === 'element') node.children = underHeadings(node.children);
  });
  return top;
}

function underHeadings(blocks: readonly Node[]): Node[] {
  const top: Node[] = [];
  let section: Section | undefined;
  for (const block of blocks) {
    if (block.type === 'section') section = block;
    if (!section || section === block) {
      top.push(block);
    } else {
      section.children.push(block);
      section.end = block.end;
    }
  }
  return top;
}

/** Headings in plugins' blocks and in includes are part of the outline. One in a table or a list is not. */
export function holdsOutline(
  node: Node,
): node is Extract<Node, { type: 'section' | 'custom' | 'element' | 'included' }> {
  return ['section', 'custom', 'element', 'included'].includes(node.type);
}

/** Those with a heading. */
function* headedSections(nodes: readonly Node[]): Generator<Section, undefined> {
  for (const node of nodes) {
    if (node.type === 'section' && node.title) yield node;
    if (holdsOutline(node)) yield* headedSections(node.children);
  }
}

export function tableOfContents({ children }: Document): TocEntry[] {
  return Array.from(headedSections(children), ({ level, title, anchor }) => ({ level, title, anchor }));
}

export function frontMatterOf({ children: [first] }: Document): FrontMatter['values'] {
  return first?.type === 'frontMatter' ? first.values : {};
}

/** That of the front matter, or else a note's name, or the first heading, or empty. */
export function titleOf(tree: Document): string {
  return (
    frontMatterOf(tree).title?.[0] ?? tree.noteName ?? headedSections(tree.children).next().value?.title ?? ''
  );
}
