import type { FormatName } from '../nodes.js';
import type { MarkupRule, Parser } from '../rule.js';
import { CloserSearch, PARAGRAPH_END } from './closer-search.js';

const searches = new Map<string, CloserSearch>();

export const formats: readonly MarkupRule[] = [
  format('strong', /\*\*(?!\*)/, /\*\*/),
  format('emphasis', /\/\/(?!\/)/, /\/\//),
  format('underline', /__(?!_)/, /__/),
  format('monospace', /''(?!')/, /''/),
  format('subscript', /<sub>/, /<\/sub>/),
  format('superscript', /<sup>/, /<\/sup>/),
  format('deleted', /<del>/, /<\/del>/),
];

/** Marks count only where they touch the text that they enclose. */
function format(name: FormatName, opening: RegExp, closing: RegExp): MarkupRule {
  const closer = `(?<![ \\t\\n])${closing.source}`;
  const until = new RegExp(`${closer}|(?=${PARAGRAPH_END})`);
  searches.set(name, new CloserSearch(closer));
  return {
    name,
    reach: 'inline',
    opener: new RegExp(`${opening.source}(?![ \\t\\n])`),
    *parse(parser, opener) {
      if (!closesInTime(parser, name)) return undefined;
      const content = yield* parser.content({ reach: 'inline', until });
      parser.position += content.closer?.[0].length ?? 0;
      return { type: 'format', format: name, children: content.children, ...parser.spanFrom(opener) };
    },
  };
}

/** A format must end within its paragraph, and before the formats around it. */
function closesInTime(parser: Parser, name: string): boolean {
  const closerOf = (rule: string): number => searches.get(rule)?.next(parser) ?? Infinity;
  const at = closerOf(name);
  return at < Infinity && parser.open.every((rule) => at < closerOf(rule));
}
