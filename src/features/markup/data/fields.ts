import type { Node, Span } from '../../../content/markup/nodes.js';

/** What a name such as `Owner_pages` says. */
export interface Field {
  readonly label: string;
  /** That of the metadata. */
  readonly key: string;
  readonly type: string;
  readonly isList: boolean;
}

const TYPED = /^(.+)_(page|pageid|nspage|title|url|mail|dt|tag|wiki|hidden|img\d{0,4}|)(s?)$/i;
const IMAGE_WIDTH = 40;
/** The wiki fills these in itself, or gives them another meaning. */
const RESERVED_KEYS = ['title', 'links', 'media', 'creator', 'contributors', 'ns'];

export function fieldOf(name: string): Field {
  const [, label = name, type = '', plural = /s$/i.test(name)] = TYPED.exec(name) ?? [];
  const key = label
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '_');
  const isOwn = /^\p{L}/u.test(key) && !RESERVED_KEYS.includes(key);
  return { label, key: isOwn ? key : `data.${key}`, type: type.toLowerCase(), isList: Boolean(plural) };
}

/** A list is `authors` on one page and `author` on another. */
export function keysOf({ key }: Field): string[] {
  return [key, key.endsWith('s') ? key.slice(0, -1) : `${key}s`];
}

export function element(tag: string, children: Node[], span: Span, className?: string): Node {
  return {
    type: 'element',
    tag,
    attributes: className ? { class: className } : {},
    children,
    start: span.start,
    end: span.end,
  };
}

export function text(shown: string, { start, end }: Span): Node {
  return { type: 'text', text: shown, start, end };
}

export function withCommas(values: readonly Node[][], { end }: Span): Node[] {
  return values.flatMap((nodes, at) => {
    const start = nodes[0]?.start ?? end;
    return at > 0 ? [text(', ', { start, end: start }), ...nodes] : nodes;
  });
}

/** For every type but `wiki`, which needs a parser. */
export function valueNode({ type, label: name }: Field, value: string, span: Span): Node {
  const link = (kind: 'page' | 'external' | 'email', target: string, label = ''): Node => ({
    type: 'link',
    kind,
    target,
    label,
    children: [],
    ...span,
  });
  const [address = '', label] = value.split('|', 2).map((part) => part.trim());
  if (['page', 'pageid', 'title'].includes(type)) return link('page', address, label);
  if (type === 'nspage') return link('page', `:${name}:${address}`, label);
  if (type === 'url')
    return link('external', /^[a-z][\w+.-]*:(?!\d)/i.test(value) ? value : `https://${value}`, value);
  if (type === 'mail') return link('email', value.replace(/\s.*/s, ''), value.replace(/^\S*\s*/, ''));
  if (type === 'tag') return element('span', [text(value, span)], span, 'data-tag');
  if (!type.startsWith('img')) return text(value, span);
  const kind = /^https?:\/\//i.test(address) ? 'external' : 'file';
  return {
    type: 'media',
    kind,
    target: address,
    label: label ?? '',
    width: Number(type.slice(3)) || IMAGE_WIDTH,
    linking: 'direct',
    ...span,
  };
}
