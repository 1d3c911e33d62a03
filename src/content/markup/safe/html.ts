import type { Element, ElementContent, Properties, Root, RootContent } from 'hast';
import { sanitize, type Schema } from 'hast-util-sanitize';
import { toHtml } from 'hast-util-to-html';
import { Parser } from 'htmlparser2';
import type { Span } from '../nodes.js';
import { colorOf, fontSizeOf, lengthOf, styleOf } from './css.js';
import { playerUrl } from './players.js';

const MAX_LENGTH = 128 * 1024;
const MAX_DEPTH = 64;
const REL = ['ugc', 'nofollow'];

const ELEMENTS = `a abbr b big blockquote br caption center cite code dd del details div dl dt em figcaption figure h1 h2 h3 h4
  h5 h6 hr i iframe img ins kbd li mark ol p pre q rp rt ruby s samp small span strike strong sub summary sup table tbody
  td tfoot th thead tr tt u ul var wbr`;
const TABLE_PARTS = ['caption', 'tbody', 'td', 'tfoot', 'th', 'thead', 'tr'];

const SCHEMA: Schema = {
  tagNames: ELEMENTS.split(/\s+/),
  strip: ['script', 'style', 'head', 'title', 'template', 'svg', 'select'],
  ancestors: Object.fromEntries(TABLE_PARTS.map((name) => [name, ['table']])),
  attributes: {
    '*': ['id', 'title', 'lang', 'dir', 'align', 'width', 'height', 'style'],
    a: ['href', 'rel'],
    img: ['src', 'alt'],
    iframe: ['src', 'allowfullscreen', 'loading'],
    details: ['open'],
    ol: ['start', 'type'],
    td: ['colspan', 'rowspan'],
    th: ['colspan', 'rowspan'],
  },
  protocols: { href: ['http', 'https', 'ftp', 'mailto', 'tel'], src: ['http', 'https'] },
  clobber: [],
  // Those of the source never reach the tree.
  allowComments: true,
};

/** Whether the sanitiser gives a tag of this name a meaning. */
export function isKnownElement(name: string): boolean {
  return name === 'font' || [SCHEMA.tagNames, SCHEMA.strip].some((names) => names?.includes(name));
}

type Attributes = Readonly<Partial<Record<string, string>>>;

/** Where an element stands in the source, and where the attribute with its address does. */
export interface Placing {
  readonly start: number;
  end: number;
  readonly address?: Span | undefined;
}

/** Balanced HTML with no script, form or class. Undefined if the source is too long or too deep. */
export function safeHtml(source: string, anchorOf: (name: string) => string): string | undefined {
  const tree = source.length > MAX_LENGTH ? undefined : safeTree([source], anchorOf);
  return tree && toHtml(tree, { closeSelfClosing: true });
}

/** The text that `safeHtml` shows. */
export function safeText(source: string): string | undefined {
  const textOf = (node: Root | RootContent): string => {
    if (node.type === 'text') return node.value;
    return 'children' in node ? ` ${node.children.map(textOf).join('')} ` : '';
  };
  const tree = source.length > MAX_LENGTH ? undefined : safeTree([source], (name) => name);
  return tree && textOf(tree);
}

/**
 * The sanitised tree of HTML that comes in pieces. A number stands for other content between them, and becomes a
 * comment with that value. Each element and text has a `Placing` as its `data`, counted along the strings.
 */
export function safeTree(
  pieces: readonly (string | number)[],
  anchorOf: (name: string) => string,
): Root | undefined {
  const root: Root = { type: 'root', children: [] };
  const open: { element: Element; place: Placing; isSealed: boolean }[] = [];
  const add = (child: ElementContent): unknown => (open.at(-1)?.element ?? root).children.push(child);
  let address: Span | undefined;
  const here = (): Span => ({ start: parser.startIndex, end: parser.endIndex + 1 });
  let tagStart = 0;
  const parser: Parser = new Parser({
    onopentagname() {
      [tagStart, address] = [parser.startIndex, undefined];
    },
    onattribute(name) {
      if (name === 'href' || name === 'src') address ??= { start: parser.startIndex, end: parser.endIndex };
    },
    onopentag(name, attributes) {
      const place = { ...here(), start: tagStart, address };
      const element = { ...elementFor(name, attributes, anchorOf), data: place };
      add(element);
      if (open.push({ element, place, isSealed: name === 'iframe' }) > MAX_DEPTH) parser.pause();
    },
    ontext(value) {
      if (!open.at(-1)?.isSealed) add({ type: 'text', value, data: here() });
    },
    onclosetag(_name, isImplied) {
      const closed = open.length <= MAX_DEPTH ? open.pop() : undefined;
      if (!closed) return;
      const { element, place } = closed;
      if (!isImplied) place.end = here().end;
      // A `<title>` or `<select>` that prose only mentions must not take the rest of the page with it.
      else if (pieces.length > 1 && SCHEMA.strip?.includes(element.tagName)) element.tagName = 'unclosed';
    },
  });
  for (const piece of pieces) {
    if (typeof piece === 'string') parser.write(piece);
    else add({ type: 'comment', value: String(piece) });
  }
  parser.end();
  return open.length > MAX_DEPTH ? undefined : (sanitize(root, SCHEMA) as Root);
}

function elementFor(name: string, attributes: Attributes, anchorOf: (name: string) => string): Element {
  const element = (tagName: string, own: Properties = {}): Element => ({
    type: 'element',
    tagName,
    properties: {
      ...attributes,
      id: attributes.id && anchorOf(attributes.id),
      style: checkedStyle(attributes),
      ...own,
    },
    children: [],
  });
  if (name === 'font') return element('span');
  if (name === 'a') {
    const anchor = attributes.id ?? attributes.name;
    return element('a', { id: anchor && anchorOf(anchor), rel: attributes.href ? REL : undefined });
  }
  if (name !== 'iframe') return element(name);

  // Only a known player is framed.
  const { src = '' } = attributes;
  const site = /^(?:https?:)?\/\/(?:www\.|player\.)?(youtube|vimeo|dailymotion)(?:-nocookie)?\.com\//i.exec(
    src,
  )?.[1];
  const player = site && playerUrl(site, src);
  if (player) return element('iframe', { src: player, allowfullscreen: true, loading: 'lazy' });
  const label = /^(?:https?:)?\/\//i.test(src) ? src : '';
  const properties = { href: label || undefined, rel: REL };
  return { type: 'element', tagName: 'a', properties, children: [{ type: 'text', value: label }] };
}

function checkedStyle({ style = '', color, bgcolor }: Attributes): string | undefined {
  const declared = new Map(
    style.split(';').map((declaration) => {
      const [name = '', value] = declaration.split(':');
      return [name.trim().toLowerCase(), value];
    }),
  );
  return styleOf({
    color: colorOf(declared.get('color') ?? color),
    'background-color': colorOf(declared.get('background-color') ?? declared.get('background') ?? bgcolor),
    'font-size': fontSizeOf(declared.get('font-size')),
    width: lengthOf(declared.get('width')),
    height: lengthOf(declared.get('height')),
  });
}
