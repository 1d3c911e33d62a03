import type { Node } from '../../content/markup/nodes.js';
import type { Parser } from '../../content/markup/rule.js';
import { lengthOf } from '../../content/markup/safe/css.js';
import type { Steps } from '../../foundation/base/steps.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { callNode } from './support/calls.js';

const BEFORE_TABLE = /[ \t]{0,99}(?=\n[|^])/y;
const TABLE_END = /(?<=\n)(?![|^])|$/;

/** Markup on the line before a table, which `widthsIn` turns into the table's width and those of its columns. */
function widthsPlugin(name: string, opener: RegExp, widthsIn: (written: string) => string[]): Plugin {
  function* parse(parser: Parser, match: RegExpExecArray): Steps<Node | undefined> {
    const hasTable = parser.take(BEFORE_TABLE) !== undefined;
    const children = hasTable
      ? (yield* parser.content({ reach: 'container', until: TABLE_END })).children
      : [];
    const [node] = children;
    if (node?.type !== 'table' || children.length > 1)
      return callNode(name, parser, match, {}, { children, shows: hasTable ? 'block' : 'nothing' });
    return {
      ...node,
      widths: widthsIn(match[1] ?? '').map((width) => lengthOf(width.replace(/(?<=\d)$/, 'px')) ?? ''),
    };
  }
  return { name, setup: (host) => host.addMarkupRule({ name, reach: 'container', opener, parse }) };
}

/** `|< 100% 30% - >|` */
export const tablewidth = widthsPlugin('tablewidth', /(?:^|\n)[ \t]{0,9}\|<([^<>|\n]{0,300})>\|/, (written) =>
  written.trim().split(/\s+/),
);

/** `{{tablelayout?colwidth="100px,,200px"}}`. Its other options need a script, and do nothing. */
export const tablelayout = widthsPlugin(
  'tablelayout',
  /\{\{tablelayout\??([^{}\n]{0,1000})\}\}/,
  (written) => ['', ...(/colwidth="?([^"&]*)/.exec(written)?.[1]?.split(',') ?? [])],
);
