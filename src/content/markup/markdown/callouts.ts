import type { Node, Span } from '../nodes.js';
import { valueIn } from './attributes.js';
import type { Part } from './raw-html.js';

/** What the first line of a callout or a tab says. */
export interface Header {
  /** In lower case. */
  readonly kind: string;
  /** Markdown. Empty for a callout without one, and absent for one that goes by its kind. */
  readonly title?: string | undefined;
  readonly folded?: boolean | undefined;
}

const IN_QUOTE = /^\[!([\p{L}\p{N}_-]{1,40})(?:\|[^\]\n]{0,100})?\](?![([])([-+]?)[ \t]*(.*)\n?/u;
const AFTER_COLONS = /^:{3,}[ \t]*(?:\{\.?(?:callout-)?)?([a-z][\w-]{0,40})(?=$|[\s[{}])\}?(.*)$/i;
const AFTER_SLASHES = /^\/{3,}[ \t]*([a-z][\w-]{0,40})[ \t]*(?:\|(.*))?$/i;
const ADMONITION =
  /^(!!!|\?\?\?\+?)[ \t]*([\w-]{1,40})((?:[ \t]+[\w-]{1,40}){0,9})(?:[ \t]+["'“](.*)["'”])?[ \t]*$/;
const TAB = /^===[!+]{0,2}[ \t]+["'](.*)["'][ \t]*$/;
const MAX_LINE = 1000;

/** GitHub's and Obsidian's `[!kind] Title`, at the start of a quote. */
export function headerInQuote(content: string): (Header & { readonly length: number }) | undefined {
  const [written, kind = '', fold, title = ''] = IN_QUOTE.exec(content) ?? [];
  if (!written) return undefined;
  const folded = fold ? fold === '-' : undefined;
  return { kind: kind.toLowerCase(), title: title.trim() || undefined, folded, length: written.length };
}

/** `::: tip Title`, `:::note[Title]` and `/// tip | Title`, whose content ends at a line of the same marks. */
export function fencedHeader(line: string): Header | undefined {
  const [, name, rest = ''] =
    (line.length < MAX_LINE && (AFTER_COLONS.exec(line) ?? AFTER_SLASHES.exec(line))) || [];
  if (!name) return undefined;
  const [, written = '', attributes = ''] = /^(.*?)((?:\{[^{}]*|\s\w+=".*)\}|:::)?$/.exec(rest.trim()) ?? [];
  const title = written.replace(/^\[(.*)\]$/, '$1').trim() || valueIn(attributes, 'title');
  const kind = name.toLowerCase();
  return { kind, title, folded: kind === 'details' ? !/\bopen\b/.test(attributes) : undefined };
}

/** MkDocs's `!!! note "Title"`, `??? note` and `=== "Title"`, whose content is indented. */
export function indentedHeader(line: string, hasContent: boolean): Header | undefined {
  if (line.length > MAX_LINE) return undefined;
  if (line.startsWith('=')) return TAB.test(line) ? { kind: 'tab', title: TAB.exec(line)?.[1] } : undefined;
  const [, marks, kind = '', classes, title] = ADMONITION.exec(line) ?? [];
  // A few loud words are no callout.
  if (!marks || (!hasContent && title === undefined && classes)) return undefined;
  return { kind: kind.toLowerCase(), title, folded: marks === '!!!' ? undefined : marks === '???' };
}

/** `inlines` are the title's. */
export function calloutNodes(
  { kind, folded }: Header,
  inlines: Node[] | undefined,
  children: Node[],
  span: Span,
): Node[] {
  if (kind === 'tab') return [{ type: 'tab', inlines, children, ...span }];
  if (kind === 'code-group' || kind === 'tabs') return inTabs(children.map(asTab));
  if (kind === 'raw' || kind === 'v-pre') return children;
  return [
    {
      type: 'quote',
      alert: kind,
      ...(inlines && { inlines }),
      ...(folded !== undefined && { folded }),
      children,
      ...span,
    },
  ];
}

function asTab(node: Node): Node {
  if (node.type !== 'code') return node;
  const span = { start: node.start, end: node.end };
  const inlines: Node[] = [{ type: 'text', text: node.filename || node.language, ...span }];
  return { type: 'tab', inlines, children: [{ ...node, filename: '' }], ...span };
}

/** Gives tabs that follow each other one parent. */
export function inTabs<Each extends Part>(parts: readonly Each[]): (Each | Node)[] {
  const grouped: (Each | Node)[] = [];
  let group: Extract<Node, { type: 'tabs' }> | undefined;
  for (const part of parts) {
    if (part.type === 'tab') {
      if (!group) grouped.push((group = { type: 'tabs', children: [], start: part.start, end: part.end }));
      group.children.push(part);
      group.end = part.end;
    } else if (!group || part.type !== 'text' || part.text.trim()) {
      grouped.push(part);
      group = undefined;
    }
  }
  return grouped;
}
