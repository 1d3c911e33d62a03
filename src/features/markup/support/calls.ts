import type { Custom, Node, Reference } from '../../../content/markup/nodes.js';
import type { Parser } from '../../../content/markup/rule.js';
import type { PluginHost } from '../../../protocol/plugins/plugin.js';
export const BRACES = /\}\}/;
export const ANGLE_BRACKET = />/;

const MAX_LENGTH = 2000;

/** What stands between an opener and its closer, and where in the page that begins. */
export interface Inside {
  readonly text: string;
  readonly start: number;
}

/** Undefined if the closer does not come soon, and in the same paragraph. */
export function takeInside(parser: Parser, closer: RegExp): Inside | undefined {
  const start = parser.position;
  const text = parser.takeUntil(closer);
  return text === undefined || text.length > MAX_LENGTH || text.includes('\n\n')
    ? undefined
    : { text, start };
}

/** For a name that is written in `inside`, at or after `from`. */
export function referenceTo(kind: Reference['kind'], written: string, inside: Inside, from = 0): Reference[] {
  const target = written.trim();
  // These mean "wherever this page is", so they are no link, and stay as they are when it moves.
  if (/^\.{0,2}:?$/.test(target)) return [];
  const start = inside.start + inside.text.indexOf(target, from);
  return [{ type: 'reference', kind, target, start, end: start + target.length }];
}

/** A node of markup that has no markup inside. */
export function callNode<Data>(
  rule: string,
  parser: Parser,
  opener: RegExpExecArray,
  data: Data,
  {
    children = [],
    shows = 'block',
  }: { readonly children?: Node[]; readonly shows?: 'block' | 'inline' | 'nothing' } = {},
): Custom<Data> {
  const look = { block: shows === 'block', ...(shows === 'nothing' && { invisible: true }) };
  return { type: 'custom', rule, ...look, data, children, ...parser.spanFrom(opener) };
}

/** Options by their names in lower case. One that is given several times has several values, and a flag has `''`. */
export type Options = Readonly<Partial<Record<string, readonly string[]>>>;

/** Takes words such as `flag` and `name=value`. */
export function optionsOf(words: readonly string[], separator = /=/): Options {
  const options = new Map<string, string[]>();
  for (const word of words.map((each) => each.trim()).filter(Boolean)) {
    const at = word.search(separator);
    const name = (at < 0 ? word : word.slice(0, at)).trim().toLowerCase();
    options.set(name, [
      ...(options.get(name) ?? []),
      at < 0
        ? ''
        : word
            .slice(at + 1)
            .trim()
            .replace(/^"(.*)"$/s, '$1'),
    ]);
  }
  return Object.fromEntries(options);
}

/** A depth in which 0, or no number, is no limit. */
export function depthOf(written: string | undefined): number {
  return Number(written) > 0 ? Number(written) : Infinity;
}

/** Adds the data of a rule's nodes to a page's metadata. `hint` is in the text of every page that has one. */
export function indexUnder<Data>(
  host: PluginHost,
  {
    rule,
    key,
    hint,
    mostNodes = Infinity,
  }: Readonly<{ rule: string; key: string; hint: RegExp; mostNodes?: number }>,
  valuesOf: (node: Custom<Data>, page: string) => readonly string[],
): void {
  host.on('INDEXER_PAGE_ADD', 'BEFORE', async ({ data: { page, tree, metadata, body } }) => {
    if (!hint.test(body)) return;
    const found: (readonly string[])[] = [metadata[key] ?? []];
    let nodes = 0;
    await host.walk(tree, (node) => {
      if (node.type === 'custom' && node.rule === rule && nodes++ < mostNodes)
        found.push(valuesOf(node as Custom<Data>, page));
    });
    metadata[key] = found.flat();
  });
}
