import type { Steps } from '../../../foundation/base/steps.js';
import type { Alignment, Span, TableCell, TableRow } from '../nodes.js';
import { inParagraphsAfterBlocks } from '../paragraphs.js';
import type { MarkupRule, Parser } from '../rule.js';

const NEXT_ROW = /\n(?=[|^])/y;
const CELL_END = /[|^\n]/;

export const table: MarkupRule = {
  name: 'table',
  reach: 'container',
  opener: /(?:^|\n)(?=[|^])/,
  *parse(parser, opener) {
    const rows: TableRow[] = [];
    let headerRows = 0;
    do {
      const { row, isHeader } = yield* readRow(parser);
      if (isHeader && headerRows === rows.length) headerRows++;
      rows.push(row);
    } while (parser.take(NEXT_ROW));
    if (headerRows === rows.length) headerRows = 0;

    const span = parser.spanFrom(opener);
    parser.skipLineEnd();
    yield* padShortRows(rows, Math.min(2 * (span.end - span.start), parser.page.nodesLeft));
    yield* joinDownwards(rows, headerRows, parser.text);
    return { type: 'table', headerRows, children: rows, ...span };
  },
};

/** As in DokuWiki, what follows the last separator is no cell, and a row is a header if most are `^`. */
function* readRow(parser: Parser): Steps<{ row: TableRow; isHeader: boolean }> {
  const row: TableRow = { type: 'tableRow', children: [], start: parser.position, end: parser.position };
  let headerLead = 0;
  for (;;) {
    const header = parser.text[parser.position] === '^';
    headerLead += header ? 1 : -1;
    const start = ++parser.position;
    const { children, closer } = yield* parser.content({ reach: 'block', until: CELL_END });
    const end = (row.end = parser.position);
    if (!closer || closer[0] === '\n') return { row, isHeader: headerLead > 0 };

    if (start < end) {
      const align = alignment(parser.text.slice(start, end));
      row.children.push({
        ...emptyCell({ start, end }),
        header,
        align,
        children: inParagraphsAfterBlocks(children),
      });
    } else {
      const previous = row.children.at(-1);
      if (previous) previous.colspan++;
    }
  }
}

function alignment(source: string): Alignment | undefined {
  const isPadding = (edge: string): boolean => /^[ \t]{2}$/.test(edge);
  const before = (source.startsWith('\t') || isPadding(source.slice(0, 2))) && source.trim() !== '';
  const after = source.endsWith('\t') || isPadding(source.slice(-2));
  if (before) return after ? 'center' : 'right';
  return after ? 'left' : undefined;
}

function emptyCell({ start, end }: Span): TableCell {
  return {
    type: 'tableCell',
    header: false,
    align: undefined,
    colspan: 1,
    rowspan: 1,
    children: [],
    start,
    end,
  };
}

function* padShortRows(rows: readonly TableRow[], mostCells: number): Steps<void> {
  const widths = rows.map((row) => row.children.reduce((sum, cell) => sum + cell.colspan, 0));
  const widest = widths.reduce((a, b) => Math.max(a, b));
  // Padding is limited, or one wide row over many short ones would add a huge number of empty cells.
  if (widest * rows.length > mostCells) return;
  for (const [index, row] of rows.entries()) {
    for (let width = widths[index] ?? 0; width < widest; width++) {
      row.children.push(emptyCell({ start: row.end, end: row.end }));
    }
    if (index % 100 === 99) yield;
  }
}

/** `:::` joins the cell above, but never across the end of the header. */
function* joinDownwards(rows: readonly TableRow[], headerRows: number, text: string): Steps<void> {
  let above = new Map<number, TableCell>();
  for (const [index, row] of rows.entries()) {
    if (index === headerRows) above.clear();
    const here = new Map<number, TableCell>();
    let column = 0;
    row.children = row.children.filter((cell) => {
      const joins = text.slice(cell.start, cell.end).trim() === ':::';
      const joined = joins ? above.get(column) : undefined;
      if (joined) joined.rowspan++;
      else if (joins) cell.children = [];
      for (let spanned = 0; spanned < cell.colspan; spanned++) here.set(column++, joined ?? cell);
      return !joined;
    });
    above = here;
    if (index % 100 === 99) yield;
  }
}
