import type { Steps } from '../../foundation/base/steps.js';
import type { Piece, RenderContext } from './html/context.js';
import type { Custom, Node, Span } from './nodes.js';
import type { PageReader } from './page-reader.js';

/**
 * Where a rule applies. `page`: only at the top level. `container`: also in footnotes and plugins' blocks.
 * `block`: also in list items, table cells and quotes. `inline`: everywhere.
 */
export type Reach = 'page' | 'container' | 'block' | 'inline';

export interface ContentOptions {
  /** The widest kind of rule that applies inside. */
  readonly reach: Reach;
  /** Where the content ends. Without it, or if it never comes, at the end of the text. */
  readonly until?: RegExp;
  /** Whether `until` also ends a list item or table cell inside, which otherwise runs to the end of its line. */
  readonly bindsLines?: boolean;
}

export interface ParsedContent {
  readonly children: Node[];
  /** The match of `until`. The parser stands at its start. */
  readonly closer: RegExpExecArray | undefined;
}

/** What all the parsers of one page share. */
export interface PageState {
  /** How many more nodes the tree may get. It is limited because a node takes far more memory than its markup. */
  nodesLeft: number;
  /** For rules that count something across the page, by rule name. */
  readonly counters: Map<string, number>;
}

/** What a rule may do with the text that is being read. */
export interface Parser {
  readonly text: string;
  position: number;
  readonly page: PageState;
  /** The rules whose content is being read, outermost first. */
  readonly open: string[];
  /** How many more levels may be opened here. At 0, rules that have children are no longer asked. */
  readonly nestingLeft: number;
  /** Where the content being read must end at the latest. */
  readonly limit: number;
  /** Where the content being read began. */
  readonly contentStart: number;

  /** The next match of a pattern. Pass a constant: results are cached for each RegExp object. */
  find(pattern: RegExp, from?: number): RegExpExecArray | undefined;
  /** Moves past `closer` and gives the text before it, unparsed. Undefined if it never comes. */
  takeUntil(closer: RegExp): string | undefined;
  /** Moves past a sticky pattern if it comes right now. */
  take(sticky: RegExp): string | undefined;
  /** Call it after a list or a table. As in DokuWiki, another block can then start only after a blank line. */
  skipLineEnd(): void;
  /** From an opener to here. A line break that only introduces a block is left out. */
  spanFrom(opener: RegExpExecArray): Span;
  /** A parser for text that a rule has cut out, `depth` levels further in. */
  nested(text: string, depth: number): Parser;
  /** Parses a node's children, from here up to `until`. */
  content(options: ContentOptions): Steps<ParsedContent>;
}

export interface MarkupRule {
  readonly name: string;
  readonly reach: Reach;
  /**
   * What the markup starts with. To keep parsing linear, match only a short opener here, and look for the rest
   * with `parser.find`.
   */
  readonly opener: RegExp;
  /**
   * Called with the parser just after the opener. Gives a node and leaves the parser after it, or gives
   * undefined to let the opener stay text. A rule that has children is a generator, and may no longer decline
   * once it has called `parser.content`.
   */
  parse(parser: Parser, opener: RegExpExecArray): Node | undefined | Steps<Node | undefined>;
  /** Fetches what `render` needs for a node. The HTML is cached for as long as `reader` would answer the same. */
  load?(node: Custom<never>, reader: PageReader): Promise<unknown>;
  /**
   * For a rule that makes `custom` nodes. Strings are HTML: escape whatever came from the page. Make it a generator
   * if there can be much, so that it is stopped at `maxRenderedBytes`.
   */
  render?(node: Custom<never>, context: RenderContext, ...loaded: never[]): string | Iterable<Piece>;
  /** The plain text that a node shows, for ranking and snippets. By default that of its children. */
  shownText?(node: Custom<never>): string | Promise<string>;
}
