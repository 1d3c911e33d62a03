import type { Piece } from '../../../content/markup/html/context.js';
import type { Custom, Node } from '../../../content/markup/nodes.js';
import type { Parser } from '../../../content/markup/rule.js';
import type { PluginHost } from '../../../protocol/plugins/plugin.js';
/** Markup with an opening and a closing tag around other markup. */
export interface Enclosure<Data> {
  readonly name: string;
  readonly opener: RegExp;
  /** Undefined for a tag that closes itself. */
  closerOf(opener: RegExpExecArray): RegExp | undefined;
  /** One that is not a block still becomes one if it holds a block. */
  isBlock(opener: RegExpExecArray): boolean;
  /** Where a title ends, if one follows the opener. */
  titleEnd?(opener: RegExpExecArray): RegExp | undefined;
  /** A last condition for opening. */
  accepts?(parser: Parser, opener: RegExpExecArray, closer: RegExpExecArray): boolean;
  read(opener: RegExpExecArray, closer: RegExpExecArray | undefined): Data;
  /** Blocks that the opener itself adds before the content. */
  lead?(opener: RegExpExecArray): Node[];
  render(enclosed: Enclosed<Data>): readonly Piece[];
}

export interface Enclosed<Data> {
  readonly data: Data;
  readonly block: boolean;
  readonly title: readonly Node[];
  readonly body: readonly Node[];
}

/** The first `titleNodes` children are the title. */
type Titled<Data> = Data & { readonly titleNodes?: number };

const LINE_END = /\n|$/;

export function addEnclosure<Data>(host: PluginHost, enclosure: Enclosure<Data>): void {
  const { name } = enclosure;
  host.addMarkupRule({
    name,
    reach: 'inline',
    opener: enclosure.opener,
    *parse(parser, opener) {
      const until = enclosure.closerOf(opener);
      const base = { type: 'custom', rule: name, block: enclosure.isBlock(opener) } as const;
      if (!until)
        return { ...base, data: enclosure.read(opener, undefined), children: [], ...parser.spanFrom(opener) };
      const ahead = parser.find(until);
      if (!ahead || enclosure.accepts?.(parser, opener, ahead) === false) return undefined;

      const titleEnd = enclosure.titleEnd?.(opener);
      const title = titleEnd && (yield* parser.content({ reach: 'inline', until: titleEnd }));
      parser.position += title?.closer?.[0].length ?? 0;
      // Within a line, `==> look <==` is no heading.
      const isWithinLine = !base.block && ahead.index < (parser.find(LINE_END)?.index ?? 0);
      const { children, closer } = yield* parser.content({
        reach: isWithinLine ? 'container' : 'page',
        until,
        bindsLines: true,
      });
      parser.position += closer?.[0].length ?? 0;
      const block = base.block || children.some(host.isBlock);
      const data = enclosure.read(opener, closer);
      return {
        ...base,
        block,
        data: title ? { ...data, titleNodes: title.children.length } : data,
        children: (title?.children ?? enclosure.lead?.(opener) ?? []).concat(
          block ? host.inParagraphs(children) : children,
        ),
        ...parser.spanFrom(opener),
      };
    },
    render: ({ data, block, children }: Custom<Titled<Data>>) =>
      enclosure.render({
        data,
        block,
        title: children.slice(0, data.titleNodes ?? 0),
        body: children.slice(data.titleNodes),
      }),
  });
}

/** For an opener whose first group is the tag's name. Closers must be constants, so each is made once. */
export function closingTags(...names: string[]): (opener: RegExpExecArray) => RegExp | undefined {
  const closers = new Map(names.map((name) => [name, new RegExp(`</${name}[ \\t]{0,9}>`, 'i')]));
  return ([, name = '']) => closers.get(name.toLowerCase());
}

/** A `div` or a `span`, whichever fits. */
export function inElement(
  host: PluginHost,
  { block, body }: Enclosed<unknown>,
  attributes: Parameters<PluginHost['openingTag']>[1],
): Piece[] {
  const name = block ? 'div' : 'span';
  return [host.openingTag(name, attributes), body, `</${name}>`];
}
