import type { Parser } from '../rule.js';
import { SCHEMES } from './url.js';

export const PARAGRAPH_END = '\\n[ \\t]*\\n';

/** Markup whose inside is not parsed: what opens it, and what ends it. */
const OPAQUE: readonly (readonly [string, string])[] = [
  ['\\[\\[', '\\]\\]'],
  ['\\{\\{', '\\}\\}'],
  ['%%', '%%'],
  ['<nowiki>', '</nowiki>'],
  [`\\b(?:${SCHEMES})://(?=[\\w/#~+=&%@![\\]])`, '(?![\\w/#~:.?+=&%@!\\-[\\];,])'],
];

/** Looks ahead for a format's closing mark, stepping over links and other markup that would swallow it. */
export class CloserSearch {
  private readonly stops: RegExp;
  // Separate RegExp objects: the parser caches one match for each, and looking ahead would spoil the rules' own.
  private readonly ends = OPAQUE.map(([, end]) => new RegExp(end));
  private readonly known = new WeakMap<Parser, { upTo: number; at: number }>();

  constructor(closer: string) {
    this.stops = new RegExp(
      [closer, PARAGRAPH_END, ...OPAQUE.map(([start]) => start)].map((part) => `(${part})`).join('|'),
    );
  }

  /** Infinity if the paragraph ends first. */
  next(parser: Parser): number {
    let found = this.known.get(parser);
    if (!found || parser.position > found.upTo) this.known.set(parser, (found = this.search(parser)));
    return found.at;
  }

  private search(parser: Parser): { upTo: number; at: number } {
    for (let from = parser.position; ;) {
      const stop = parser.find(this.stops, from);
      if (!stop || stop[2]) return { upTo: stop?.index ?? Infinity, at: Infinity };
      if (stop[1]) return { upTo: stop.index, at: stop.index };
      from = stop.index + stop[0].length;
      const ending = this.ends.find((_end, kind) => stop[kind + 3]);
      const end = ending && parser.find(ending, from);
      if (end) from = end.index + end[0].length;
    }
  }
}
