import emoji from 'markdown-it-emoji/lib/data/full.mjs';
import type { Node, Span } from '../nodes.js';

const ICON_SETS = /^(?:material|fontawesome|octicons|simple|lucide)-/;

/** The icons that say something in a table or a sentence. Others only adorn. */
const ICONS: readonly (readonly [RegExp, string])[] = [
  [/-check(?:-|$)/, '✓'],
  [/-(?:close|x|xmark)(?:-|$)/, '✗'],
  [/-arrow-right(?:-|$)/, '→'],
  [/-arrow-left(?:-|$)/, '←'],
  [/-(?:alert|warning)(?:-|$)/, '⚠'],
];

/** What `:name:` shows. Undefined if it is neither an emoji nor one of Material for MkDocs's icons. */
export function symbolNamed(name: string): string | undefined {
  if (Object.hasOwn(emoji, name)) return emoji[name];
  return ICON_SETS.test(name) ? (ICONS.find(([pattern]) => pattern.test(name))?.[1] ?? '') : undefined;
}

/** Takes `ctrl+page-up`. A key in quotes is shown as it is written. */
export function keysNode(written: string, span: Span): Node {
  const text = (shown: string): Node => ({ type: 'text', text: shown, ...span });
  const children = Array.from(written.matchAll(/"([^"]+)"|[\w-]+/g)).flatMap(([name, quoted], at): Node[] => {
    const label = quoted ?? name.replaceAll('-', ' ').replace(/\b[a-z]/g, (first) => first.toUpperCase());
    const key: Node = { type: 'element', tag: 'kbd', attributes: {}, children: [text(label)], ...span };
    return at > 0 ? [text('+'), key] : [key];
  });
  return { type: 'element', tag: 'span', attributes: { class: 'keys' }, children, ...span };
}
