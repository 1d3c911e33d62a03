import type { List, ListItem, Node, Span } from '../nodes.js';
import { inParagraphsAfterBlocks } from '../paragraphs.js';
import type { MarkupRule } from '../rule.js';

const BULLET = /\n(?: {2,}|\t+)[*-]/y;
const LINE_END = /\n/;

interface OpenList {
  readonly depth: number;
  readonly list: List;
}

/** Reads items for as long as they belong to one outermost list. */
export const list: MarkupRule = {
  name: 'list',
  reach: 'container',
  opener: /(?:^|\n)(?: {2,}|\t+)[*-]/,
  *parse(parser, opener) {
    const root = newList(opener[0], parser.spanFrom(opener));
    const rootDepth = depthOf(opener[0]);
    const open: OpenList[] = [{ depth: rootDepth, list: root }];
    for (let bullet: string | undefined = opener[0]; bullet; bullet = parser.take(BULLET)) {
      const start = parser.position - bullet.replace('\n', '').length;
      const parent = enter(open, bullet, start, parser.nestingLeft);
      if (!parent) {
        parser.position = start - 1;
        return root;
      }
      const { children } = yield* parser.content({ reach: 'block', until: LINE_END });
      const level = parent.depth - rootDepth + 1;
      parent.list.children.push(newItem(level, children, { start, end: parser.position }));
      for (const each of open) extend(each.list, parser.position);
    }
    parser.skipLineEnd();
    return root;
  },
};

/** Opens or closes lists until the one for this bullet is innermost. Undefined if it starts a new outermost. */
function enter(open: OpenList[], bullet: string, start: number, maxNesting: number): OpenList | undefined {
  const wanted = depthOf(bullet);
  const isDeeper = wanted > (open.at(-1)?.depth ?? 0) && open.length < maxNesting;
  while (open.length > 1 && wanted < (open.at(-1)?.depth ?? 0)) open.pop();
  const current = open.at(-1);
  if (!isDeeper && current?.list.ordered === bullet.endsWith('-')) return current;

  const depth = isDeeper ? wanted : (open.pop()?.depth ?? wanted);
  const item = open.at(-1)?.list.children.at(-1);
  if (!item) return undefined;
  const entered = { depth, list: newList(bullet, { start, end: start }) };
  item.children.push(entered.list);
  open.push(entered);
  return entered;
}

function depthOf(bullet: string): number {
  const indent = bullet.replace('\n', '').length - 1;
  return bullet.includes('\t') ? indent : indent >> 1;
}

function newList(bullet: string, span: Span): List {
  return { type: 'list', ordered: bullet.endsWith('-'), children: [], ...span };
}

function newItem(level: number, children: Node[], span: Span): ListItem {
  return { type: 'listItem', level, children: inParagraphsAfterBlocks(children), ...span };
}

function extend(parent: List, end: number): void {
  parent.end = end;
  const item = parent.children.at(-1);
  if (item) item.end = end;
}
