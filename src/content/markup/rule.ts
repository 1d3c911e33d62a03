import type { Steps } from '../../foundation/base/steps.js';
import type { Piece, RenderContext } from './html/context.js';
import type { Custom, Node } from './nodes.js';
import type { Parser } from './parser.js';

/**
 * Where a rule applies. `page`: only at the top level. `container`: also in footnotes and plugins' blocks.
 * `block`: also in list items, table cells and quotes. `inline`: everywhere.
 */
export type Reach = 'page' | 'container' | 'block' | 'inline';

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
  /** For a rule that makes `custom` nodes. Strings are HTML: escape whatever came from the page. */
  render?(node: Custom<never>, context: RenderContext): string | readonly Piece[];
}
