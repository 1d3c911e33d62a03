import type { Element, RootContent } from 'hast';
import { partitionPoint } from '../../../foundation/base/lists.js';
import type { Alignment, Node, Span } from '../nodes.js';
import type { Locate } from '../offsets.js';
import { type Placing, safeTree } from '../safe/html.js';
import { anchorOf } from '../sections.js';
import { readUrl } from './addresses.js';
import { imageNode, linkNode } from './links.js';
import { type Reading, unlessFull } from './reading.js';

/** A tag, or a block of HTML. An element may open in one and close in a later one, with Markdown between. */
interface RawHtml {
  readonly type: 'html';
  readonly text: string;
  readonly locate: Locate;
}

export type Part = Node | RawHtml;

const WORK_PER_TAG = 20;

/** Makes elements of the HTML among some siblings. What is too deep for the sanitiser stays text. */
export function withHtml(parts: Part[], reading: Reading): Node[] {
  if (parts.every((part) => part.type !== 'html')) return parts;
  const asText = (): Node[] =>
    parts.map((part) =>
      part.type === 'html'
        ? {
            type: 'text',
            text: part.text,
            start: part.locate(0),
            end: part.locate(part.text.trimEnd().length),
          }
        : part,
    );
  return unlessFull(() => new Elements(parts, reading).read() ?? asText(), asText);
}

class Elements {
  private readonly source: string;
  /** The raw parts, each with its offset in `source`. */
  private readonly raw: (RawHtml & { readonly at: number })[] = [];

  constructor(
    private readonly parts: readonly Part[],
    private readonly reading: Reading,
  ) {
    let at = 0;
    for (const part of parts) {
      if (part.type !== 'html') continue;
      this.raw.push({ ...part, at });
      at += part.text.length;
    }
    this.source = this.raw.map(({ text }) => text).join('');
  }

  read(): Node[] | undefined {
    const { parts, reading } = this;
    // An entity is a piece of text of its own.
    const marks = this.source.replace(/[^<&]+/g, '').length;
    reading.spend(WORK_PER_TAG * marks + parts.length + this.source.length / 16);
    reading.take(2 * marks);
    const pieces = parts.map((part, index) => (part.type === 'html' ? part.text : index));
    const tree = safeTree(pieces, (name) => anchorOf(name, reading.rules));
    return tree && this.nodesOf(tree.children);
  }

  private nodesOf(contents: readonly RootContent[]): Node[] {
    return contents.flatMap((content): Node | [] => {
      if (content.type === 'comment') return this.parts[Number(content.value)] as Node;
      if (content.type === 'element') return this.element(content);
      // The text of a link that stands for a frame has no place.
      return content.type === 'text'
        ? {
            type: 'text',
            text: content.value,
            ...this.span((content.data as Span | undefined) ?? { start: 0, end: 0 }),
          }
        : [];
    });
  }

  private element({ tagName: tag, properties, children: contents, data }: Element): Node {
    const { reading } = this;
    const place = data as Placing;
    const span = this.span(place);
    const children = this.nodesOf(contents);
    for (const child of children) if (child.end <= span.start) Object.assign(child, span);
    span.end = Math.max(span.end, children.at(-1)?.end ?? 0);
    const attributes = Object.fromEntries(
      Object.entries(properties).map(([name, value]) => [
        name,
        value === true ? '' : [value].flat().join(' '),
      ]),
    );

    // Links and images inside the wiki are the wiki's own, so that they are found, listed and moved.
    const { href, src, alt = '', title: tooltip, width = '', height = '', align = '' } = attributes;
    const url = tag === 'a' && children.some(isShown) ? href : tag === 'img' ? src : undefined;
    const to = url?.trim() ? readUrl(url.trim(), reading.rules, tag === 'img') : undefined;
    if (to?.kind !== 'page' && to?.kind !== 'file')
      return { type: 'element', tag, attributes, children, ...span };
    const written = { ...span, tooltip, address: place.address && this.valueOf(place.address) };
    if (tag === 'a') return linkNode(to, children, written, reading);
    const pixels = (size: string): string => /^\d+(?=(?:px)?$)/.exec(size)?.[0] ?? '0';
    const image = imageNode({ ...to, options: `${pixels(width)}x${pixels(height)}` }, alt, written, reading);
    return image.type === 'media' && ['left', 'right'].includes(align)
      ? { ...image, align: align as Alignment }
      : image;
  }

  private valueOf({ start, end }: Span): Span {
    const [before = '', quote = ''] = /^[^=]*=\s*(["']?)\s*/.exec(this.source.slice(start, end)) ?? [];
    return this.span({ start: start + before.length, end: end - quote.length });
  }

  private span({ start, end }: Span): Span {
    const locate = (offset: number, inside: number): number => {
      const part = this.raw[Math.max(partitionPoint(this.raw, ({ at }) => at > inside) - 1, 0)];
      return part?.locate(Math.min(offset - part.at, part.text.length)) ?? 0;
    };
    return { start: locate(start, start), end: locate(end, Math.max(end - 1, start)) };
  }
}

export function isShown(node: Node): boolean {
  return node.type !== 'text' || node.text.trim() !== '';
}
