import type { Node, Span } from '../nodes.js';
import type { Locate } from '../offsets.js';
import { readUrl } from './addresses.js';
import { inTabs } from './callouts.js';
import { imageNode, linkNode } from './links.js';
import { isShown, type Part, withHtml } from './raw-html.js';
import type { Reading } from './reading.js';
import { type Argument, argumentsOf, pathInRef, type Tag, withoutCode } from './tags.js';

// No component's code runs. Those that many sites share are drawn as the wiki's own. Of any other, the content stays.

interface PlacedTag extends Tag {
  readonly type: 'tag';
  readonly locate: Locate;
}

export type Sibling = Part | PlacedTag;

interface Use {
  readonly tag: PlacedTag;
  readonly span: Span;
  /** What stands between its two tags. */
  readonly inner: Span;
  readonly children: Node[];
  readonly reading: Reading;
  /** The first of these arguments that it has. */
  readonly argument: (...names: string[]) => Argument | undefined;
}

type Drawing = (use: Use) => Node[];

/** How far out a closing tag looks for its opening one. */
const MOST_UNCLOSED = 8;

const words = (text: string | undefined, span: Span): Node[] =>
  text ? [{ type: 'text', text, ...span }] : [];

const tab: Drawing = ({ argument, children, span }) => {
  const label = argument('label', 'title', 'name', 'header', 'tabname', 'value', '')?.value;
  return [{ type: 'tab', inlines: words(label, span), children, ...span }];
};

/** Docusaurus may have the labels here, as `values={[{ label: 'Linux', value: 'linux' }]}`. */
const tabs: Drawing = ({ tag, children }) => {
  const member = (object: string, name: string): string | undefined =>
    new RegExp(`${name}['"]?:\\s?['"]([^'"]*)`).exec(object)?.[1];
  const labels = new Map(
    tag.text.split('}').map((object) => [member(object, 'value'), member(object, 'label')]),
  );
  for (const each of children.flatMap((group) => (group.type === 'tabs' ? group.children : []))) {
    const [label] = (each.type === 'tab' && each.inlines) || [];
    if (label?.type === 'text') label.text = labels.get(label.text) ?? label.text;
  }
  return children;
};

const callout: Drawing = ({ tag, argument, children, span }) => {
  const kind = argument('type', 'context', 'color', 'style', '')?.value ?? tag.name;
  const alert = /^(?!admonition|callout|alert|notice|aside)[a-z-]{1,40}$/i.test(kind)
    ? kind.toLowerCase()
    : 'note';
  const title = argument('title')?.value;
  const shown = [...words(argument('text')?.value, span), ...children];
  return [{ type: 'quote', alert, ...(title && { inlines: words(title, span) }), children: shown, ...span }];
};

const fold: Drawing = ({ argument, children, span }) => {
  const inlines = words(argument('summary', 'title', '')?.value ?? 'Details', span);
  return [{ type: 'quote', alert: 'details', folded: true, inlines, children, ...span }];
};

const code: Drawing = ({ tag, argument, inner, reading, span }) => {
  const written = reading.text
    .slice(inner.start, inner.end)
    .replace(/^[ \t]*\n/, '')
    .trimEnd();
  const text = written.replace(/^\s*\{`([^]*)`\}$/, '$1');
  const [language, filename] = [
    argument('language', 'lang', '')?.value ?? tag.name,
    argument('title')?.value ?? '',
  ];
  // Braces hold the name of some text that is elsewhere.
  return /^\s*\{[\w.]*\}$|^$/.test(text)
    ? []
    : [{ type: 'code', kind: 'code', language, filename, text, ...span }];
};

function addressOf({ tag: { locate }, span }: Use, { value, at }: Argument): Span & { address: Span } {
  return { ...span, address: { start: locate(at), end: locate(at + value.length) } };
}

const picture: Drawing = (use) => {
  const { argument, reading, span, children } = use;
  const source = argument('src', 'img', '');
  if (!source) return children;
  const to = { ...readUrl(source.value, reading.rules, true), options: argument('width')?.value };
  const image = imageNode(to, argument('alt')?.value ?? '', addressOf(use, source), reading);
  const caption = [...words(argument('caption', 'title')?.value, span), ...children];
  const element = (tag: string, inside: Node[]): Node => ({
    type: 'element',
    tag,
    attributes: {},
    children: inside,
    ...span,
  });
  return [caption.length > 0 ? element('figure', [image, element('figcaption', caption)]) : image];
};

const link: Drawing = (use) => {
  const { tag, argument, reading, span, children } = use;
  const ref = pathInRef(tag.text);
  const target = ref ? { value: ref.path, at: ref.at } : argument('to', 'href', 'link');
  const title = words(argument('title')?.value, span);
  if (!target) return [...title, ...children];
  const [label, rest] = title.length > 0 ? [title, children] : [children, []];
  return [linkNode(readUrl(target.value, reading.rules), label, addressOf(use, target), reading), ...rest];
};

const video =
  (prefix: string): Drawing =>
  ({ argument, span }) => {
    const target = prefix + encodeURIComponent(argument('id', '')?.value.replace(/[^\w-]/g, '') ?? '');
    return [
      {
        type: 'link',
        kind: 'external',
        target,
        label: argument('title')?.value ?? '',
        children: [],
        ...span,
      },
    ];
  };

const badge: Drawing = ({ argument, children, span }) => {
  const shown = [...words(argument('text')?.value, span), ...children];
  return shown.length > 0
    ? [{ type: 'element', tag: 'small', attributes: { class: 'badge' }, children: shown, ...span }]
    : [];
};

const DRAWINGS = new Map(
  Object.entries({
    'tabitem tab codegroupitem': tab,
    'tabs tabpane codegroup': tabs,
    'admonition callout alert notice aside hint note tip info warning caution danger': callout,
    'details expand accordion': fold,
    'highlight codeblock mermaid': code,
    'figure img image': picture,
    'link card linkcard ref relref': link,
    youtube: video('https://www.youtube.com/watch?v='),
    vimeo: video('https://vimeo.com/'),
    badge,
  }).flatMap(([names, drawing]) => names.split(' ').map((name) => [name, drawing] as const)),
);

export function siblingFor(tag: Tag, locate: Locate): Sibling {
  return tag.isElement
    ? { type: 'html', text: withoutCode(tag.text), locate }
    : { ...tag, type: 'tag', locate };
}

/** Makes nodes of the components, the tabs and the HTML among some siblings. */
export function nodesAmong(siblings: Sibling[], reading: Reading): Node[] {
  if (!siblings.some(({ type }) => type === 'tag' || type === 'tab'))
    return withHtml(siblings as Part[], reading);
  const parts: Part[] = [];
  const open: { readonly tag: PlacedTag; readonly at: number }[] = [];
  const closed = new Set(siblings.map((each) => each.type === 'tag' && each.role === 'closes' && each.name));
  for (const each of siblings) {
    if (each.type !== 'tag') parts.push(each);
    else if (each.role === 'opens' && closed.has(each.name)) open.push({ tag: each, at: parts.length });
    else if (each.role !== 'closes') for (const node of drawn(each, each, [], reading)) parts.push(node);
    else {
      const nearest = open.slice(-MOST_UNCLOSED);
      const place = nearest.findLastIndex(({ tag }) => tag.name === each.name);
      const [opener] = place < 0 ? [] : open.splice(place - nearest.length);
      if (!opener || !drawingOf(opener.tag)) continue;
      for (const node of drawn(opener.tag, each, parts.splice(opener.at), reading)) parts.push(node);
    }
  }
  return withHtml(inTabs(parts), reading);
}

function drawingOf({ name, text }: Tag): Drawing | undefined {
  // The content of Hugo's inline shortcodes is code.
  if (name.endsWith('.inline')) return () => [];
  // In MDX, this is the usual name for a coloured word.
  return text.startsWith('<Highlight') ? undefined : DRAWINGS.get(name);
}

function drawn(tag: PlacedTag, closer: PlacedTag, content: Part[], reading: Reading): Node[] {
  const drawing = drawingOf(tag);
  if (!drawing) return [];
  reading.spend(content.length);
  const all = argumentsOf(tag);
  const children = withHtml(inTabs(content), reading);
  return drawing({
    tag,
    span: { start: tag.locate(0), end: closer.locate(closer.text.length) },
    inner: { start: tag.locate(tag.text.length), end: closer.locate(0) },
    children: children.some(isShown) ? children : [],
    reading,
    argument: (...names) => names.map((name) => all.get(name)).find(Boolean),
  });
}
