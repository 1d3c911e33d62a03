import type { Anchor, Media, Span } from '../nodes.js';
import { anchorOf } from '../sections.js';
import type { Reading } from './reading.js';

const VALUE = String.raw`"[^"\n]{0,300}"|'[^'\n]{0,300}'|[^\s"'{}]{1,300}`;
const NAMED = String.raw`[#.][\p{L}\p{N}_][\p{L}\p{N}_:.-]{0,200}|[a-z][\w-]{0,40}=(?:${VALUE})|data-[\w-]{1,40}`;

/** `{#id .class key=value}`, perhaps with a colon first or with bare words after. MDX has the id in a comment. */
export const ATTRIBUTES = String.raw`\{(?::|/\*)?[ \t]{0,9}(?:${NAMED})(?:[ \t]{1,9}(?:${NAMED}|[a-z][\w-]{0,40})){0,15}[ \t]{0,9}(?:\*/)?\}`;

export function valueIn(attributes: string, name: string): string | undefined {
  if (!attributes.includes(`${name}=`)) return undefined;
  const value = new RegExp(`(?<![\\w-])${name}=(${VALUE})`).exec(attributes)?.[1];
  return value?.replace(/^["']|["']$/g, '');
}

export function anchorIn(attributes: string, span: Span, { rules }: Reading): Anchor | undefined {
  const id = /[{\s:*]#([^\s}*]+)/.exec(attributes)?.[1] ?? valueIn(attributes, 'id');
  return id ? { type: 'anchor', id: anchorOf(id, rules), ...span } : undefined;
}

/** Only a size and a side apply. A class or a style could make a page look like a part of the frontend. */
export function withAttributes(image: Media, attributes: string): Media {
  const pixels = (name: string): number | undefined =>
    Number(/^\d{1,5}(?=(?:px)?$)/.exec(valueIn(attributes, name) ?? '')?.[0]) || undefined;
  const align = (['left', 'center', 'right'] as const).find((side) => side === valueIn(attributes, 'align'));
  return {
    ...image,
    width: pixels('width') ?? image.width,
    height: pixels('height') ?? image.height,
    ...(align && { align }),
  };
}
