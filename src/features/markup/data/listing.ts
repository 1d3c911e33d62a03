import type { Piece } from '../../../content/markup/html/context.js';
import type { Custom, Node } from '../../../content/markup/nodes.js';
import type { ListedPage, PageReader } from '../../../content/markup/page-reader.js';
import type { Parser } from '../../../content/markup/rule.js';
import type { PluginHost } from '../../../protocol/plugins/plugin.js';
import { callNode } from '../support/calls.js';
import { nameOf } from '../support/listing.js';
import { takeLines } from './block.js';
import { element, text, valueNode, withCommas } from './fields.js';
import { type Column, type Request, requestIn } from './request.js';

export type Listing = Custom<Request & { readonly isTable: boolean }>;

export interface Loaded {
  readonly rows: readonly Node[];
  readonly more: number;
  readonly problem?: string | undefined;
}

const NOWHERE = { start: 0, end: 0 };

/** `---- datatable ----` and `---- datalist ----` draw the pages that pass their filters. */
export function parseListing(parser: Parser, opener: RegExpExecArray): Node | undefined {
  const lines = takeLines(parser, opener);
  return (
    lines && callNode('data', parser, opener, { ...requestIn(lines), isTable: opener[1] === 'datatable' })
  );
}

export function* renderListing(
  host: PluginHost,
  { data: { columns, isTable } }: Listing,
  loaded?: Loaded,
): Iterable<Piece> {
  if (!loaded || loaded.problem) {
    yield `<div class="error">This ${isTable ? 'table' : 'list'} cannot be drawn: ${host.escapeHtml(loaded?.problem ?? '')}.</div>\n`;
    return;
  }
  const headers = columns.map(({ label }) => `<th>${host.escapeHtml(label)}</th>`).join('');
  yield* isTable
    ? [
        `<div class="table dataaggregation"><table class="inline dataplugin_table">\n<thead><tr>${headers}</tr></thead>\n`,
        loaded.rows,
        '</table></div>\n',
      ]
    : ['<ul class="dataplugin_list">\n', loaded.rows, '</ul>\n'];
  if (loaded.more > 0) yield `<p class="dataplugin_more">And ${loaded.more} more.</p>\n`;
}

export async function loadListing({ data }: Listing, reader: PageReader): Promise<Loaded> {
  const { columns, isTable, sort, limit } = data;
  if (data.problem) return { rows: [], more: 0, problem: data.problem };
  const login = data.anyOf.flat().some(({ value }) => value.includes('%user%')) ? await reader.login() : '';
  // An empty value would ask for the pages without the key.
  const anyOf = data.anyOf.map((all) =>
    all.map((each) => ({ ...each, value: each.value.replaceAll('%user%', () => login || '%user%') })),
  );
  // A field of its own takes the place of the page's title or creator.
  const keys = columns.flatMap((column) => [column.keys.slice(0, 1), column.keys.slice(1)]);
  const { total, rows, problem } = await reader.query({ anyOf, sort, limit, columns: keys });
  const shown: Node[] = [];
  for (const { page, cells } of rows) {
    const contents: Node[][] = [];
    for (const [at, column] of columns.entries()) {
      const values = cells.slice(2 * at, 2 * at + 2).find(({ length }) => length > 0) ?? [];
      contents.push(await cellFor(column, page, values, reader));
    }
    const row = isTable
      ? element(
          'tr',
          contents.map((nodes) => element('td', nodes, NOWHERE)),
          NOWHERE,
        )
      : element(
          'li',
          contents.flatMap((nodes) => [...nodes, text(' ', NOWHERE)]),
          NOWHERE,
        );
    // Its links lead where they do on the row's own page.
    const included = await reader.include(page.id, [row]);
    if (!included) break;
    shown.push(included);
  }
  return { rows: shown, more: total - shown.length, problem };
}

async function cellFor(
  column: Column,
  { id, title, revision }: ListedPage,
  values: readonly string[],
  reader: PageReader,
): Promise<Node[]> {
  if (column.key === '%lastmod%')
    return [text(new Date(revision * 1000).toISOString().slice(0, 10), NOWHERE)];
  if (column.key.startsWith('%')) {
    const label = (column.key === '%title%' && title) || nameOf(id);
    return [{ type: 'link', kind: 'page', target: `:${id}`, label, children: [], ...NOWHERE }];
  }
  const each: Node[][] = [];
  for (const value of values)
    each.push(column.type === 'wiki' ? await reader.inlinesOf(value) : [valueNode(column, value, NOWHERE)]);
  return withCommas(each, NOWHERE);
}
