import { runPaced, type Steps } from '../../foundation/base/steps.js';
import { splitOnce } from '../../foundation/base/text.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { playerOf } from './html/media.js';
import type { Custom, Document, Link, Media, Node } from './nodes.js';
import type { MarkupRule } from './rule.js';
import { linkWording } from './targets.js';

/** The text from one heading to the next. What comes before the first has no anchor. */
export interface ShownSection {
  readonly anchor: string;
  readonly heading: string;
  readonly text: string;
}

interface Collected extends Omit<ShownSection, 'text'> {
  readonly pieces: string[];
}

/** A piece that only its rule can fill in. */
interface Gap {
  readonly node: Custom;
  readonly pieces: string[];
  readonly at: number;
}

const NODES_PER_STEP = 1000;
const INLINE_TAGS =
  /^(?:a|abbr|b|big|cite|code|del|em|i|ins|kbd|mark|q|s|samp|small|span|strike|strong|su[bp]|tt|u|var|wbr)$/;

/** What a reader sees of a page, without markup, comments or anything that comes from other pages. */
export async function shownSections(
  tree: Document,
  rules: readonly MarkupRule[],
  settings: Settings,
): Promise<ShownSection[]> {
  const worded = new Map(rules.flatMap((rule) => (rule.shownText ? [[rule.name, rule]] : [])));
  const { sections, gaps } = await runPaced(collect(tree, worded, settings));
  for (const { node, pieces, at } of gaps)
    pieces[at] = ` ${(await worded.get(node.rule)?.shownText?.(node as never)) ?? ''} `;
  return sections.map(({ anchor, heading, pieces }) => ({ anchor, heading, text: pieces.join('') }));
}

function* collect(
  tree: Document,
  worded: ReadonlyMap<string, unknown>,
  settings: Settings,
): Steps<{ sections: Collected[]; gaps: Gap[] }> {
  let pieces: string[] = [];
  const [sections, gaps]: [Collected[], Gap[]] = [[{ anchor: '', heading: '', pieces }], []];
  const levels = [{ rest: tree.children.values(), edge: '' }];
  for (let count = 1, level = levels[0]; level; count++, level = levels.at(-1)) {
    const node = level.rest.next().value;
    if (!node) {
      pieces.push(level.edge);
      levels.pop();
    } else if (node.type === 'custom' && worded.has(node.rule)) {
      gaps.push({ node, pieces, at: pieces.push('') - 1 });
    } else {
      if (node.type === 'section' && node.title)
        sections.push({ anchor: node.anchor, heading: node.title, pieces: (pieces = [node.title]) });
      const content = contentOf(node, settings);
      if (typeof content === 'string') pieces.push(content);
      else {
        const edge = runsOn(node) ? '' : ' ';
        pieces.push(edge);
        levels.push({ rest: content.values(), edge });
      }
    }
    if (count % NODES_PER_STEP === 0) yield;
  }
  return { sections, gaps };
}

function contentOf(node: Node, settings: Settings): string | Node[] {
  switch (node.type) {
    case 'text':
    case 'smiley':
      return node.text;
    case 'math':
      return ` ${node.tex} `;
    case 'hashtag':
      return `#${node.name}`;
    case 'quote':
    case 'tab':
      return node.inlines
        ? [{ ...node, type: 'paragraph', children: node.inlines }, ...node.children]
        : node.children;
    case 'code':
      return ` ${node.filename} ${node.text} `;
    case 'link':
      return node.inlines ?? (node.children.length > 0 ? node.children : wordingOf(node, settings));
    case 'media':
      return ` ${captionOf(node)} `;
    case 'custom':
      return node.invisible ? '' : node.children;
    default:
      return 'children' in node ? node.children : ' ';
  }
}

/** Whether a word can go on across the node's edge. */
function runsOn(node: Node): boolean {
  if (node.type === 'custom') return !node.block && node.children.length > 0;
  return node.type === 'element'
    ? INLINE_TAGS.test(node.tag)
    : node.type === 'format' || node.type === 'link';
}

function wordingOf({ kind, target, label }: Link, settings: Settings): string {
  if (label.trim()) return label;
  if (kind === 'interwiki') return splitOnce(target, '>')[1] ?? target;
  if (kind !== 'page') return target;
  const [written, fragment = ''] = splitOnce(splitOnce(target, '?')[0], '#');
  return written ? linkWording(written, settings) : fragment;
}

/** A picture or a player shows no text. Any other file is a link. */
function captionOf({ kind, target, label = '', linking, address }: Media): string {
  const name =
    target
      .replace(/[?#].*/s, '')
      .split(/[:/]/)
      .at(-1) ?? '';
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  // An image in Markdown needs no extension.
  const isEmbedded = playerOf({ extension }) !== undefined || (address !== undefined && kind === 'external');
  return isEmbedded && linking !== 'linkonly' ? '' : label.trim() || name;
}
