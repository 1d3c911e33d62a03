import type { Custom } from '../../content/markup/nodes.js';
import type { ListedPage, PageReader } from '../../content/markup/page-reader.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import {
  BRACES,
  callNode,
  depthOf,
  indexUnder,
  optionsOf,
  referenceTo,
  takeInside,
  type Options,
} from './support/calls.js';
import {
  entriesIn,
  linkTo,
  nameOf,
  nestedList,
  sortedBy,
  sortedTree,
  titleOf,
  unlessBadPattern,
  withoutHeadPages,
  type Entry,
} from './support/listing.js';
import { matcherFor } from './support/patterns.js';

type Menu = Custom<{ readonly namespace: string; readonly levels?: string; readonly options: Options }>;

const ORDER_KEY = 'indexmenu_n';

/** With those that stand for namespaces, also where these are too deep to open. */
function pagesFor(entries: readonly Entry[]): ListedPage[] {
  return entries.flatMap(({ page, children = [] }) => [...(page ? [page] : []), ...pagesFor(children)]);
}

/** `{{indexmenu>namespace#levels|options}}` shows a tree of pages, which `{{indexmenu_n>3}}` on each can order. */
export const indexmenu: Plugin = {
  name: 'indexmenu',
  setup(host) {
    const showsTitles = ['navigation', 'always'].includes(host.wiki.settings.useHeading);
    const labelOf = (entry: Entry): string => (showsTitles ? titleOf(entry) : nameOf(entry.id));

    const load = async (
      { data: { namespace, levels, options } }: Menu,
      reader: PageReader,
    ): Promise<Entry[]> => {
      // `..` is the namespace of the page being read, which matters in a sidebar.
      const followsReader = namespace === '..' || options.context !== undefined;
      const root = host.resolveNamespace(
        namespace === '..' ? '.' : namespace,
        followsReader ? reader.shownId : reader.id,
      );
      const patterns = (name: string): string[] => [...(options[name] ?? []), ...(options[`${name}+`] ?? [])];
      const [skipsNamespace, skipsPage] = [
        await matcherFor(patterns('skipns')),
        await matcherFor(patterns('skipfile')),
      ];
      const depth = Math.min(
        depthOf(options.max?.[0]?.split('#')[0]),
        options.js ? Infinity : depthOf(levels),
      );
      const all = await entriesIn(host, reader, root, options.nons ? 1 : depth, (id, isNamespace) =>
        isNamespace ? !options.nons && !skipsNamespace(id) : !options.nopg && !skipsPage(id),
      );

      const ids = options.msort ? pagesFor(all).map(({ id }) => id) : [];
      const numbers = ids.length > 0 ? await reader.valuesOf(ORDER_KEY, ids) : [];
      const places = new Map(ids.map((id, at) => [id, numbers[at]?.[0]]));
      const keyOf = (entry: Entry): string | number => {
        const rest = options.tsort ? titleOf(entry) : options.dsort ? (entry.page?.revision ?? 0) : entry.id;
        const place = entry.isNamespace && !options.nsort ? undefined : places.get(entry.page?.id ?? '');
        // Digits sort before letters, so entries with a number come first.
        return `${place ?? 'last'} ${entry.isNamespace ? 'a' : 'b'} ${rest}`;
      };
      const sort = (siblings: readonly Entry[]): Entry[] =>
        sortedBy(host, siblings, keyOf, options.rsort !== undefined);
      // A numbered namespace takes its place among the pages, unless `group` keeps them apart.
      return sortedTree(
        withoutHeadPages(all),
        sort,
        Boolean(options.nsort && options.msort && !options.group),
      );
    };

    host.addMarkupRule({
      name: 'indexmenu',
      reach: 'inline',
      opener: /\{\{[ \t]?indexmenu>/,
      parse(parser, opener) {
        const inside = takeInside(parser, BRACES);
        if (!inside) return undefined;
        const [where = '', ...rest] = inside.text.split('|');
        const [, namespace = '', levels] = /^\s*([^\s#]*)(?:#(\d+))?/.exec(where) ?? [];
        const options = optionsOf(rest.join('|').split(/\s+/), /[=#]/);
        return callNode(
          'indexmenu',
          parser,
          opener,
          { namespace, levels, options },
          { children: referenceTo('namespace', namespace, inside) },
        );
      },
      load: (node: Menu, reader) => unlessBadPattern(host, load(node, reader)),
      *render({ data }: Menu, context, entries: Entry[] | string = []) {
        if (typeof entries === 'string') {
          yield entries;
          return;
        }
        const link = (entry: Entry): string =>
          entry.page
            ? linkTo(host, context, entry, labelOf(entry))
            : `<span class="indexmenu_idx">${host.escapeHtml(labelOf(entry))}</span>`;
        yield '<div class="indexmenu_nojs">';
        yield* nestedList(entries, {
          opening: '<ul class="idx">',
          link,
          unfolded: depthOf(data.levels),
        });
        yield '</div>\n';
      },
    });

    host.addMarkupRule({
      name: ORDER_KEY,
      reach: 'inline',
      opener: /\{\{[ \t]?indexmenu_n>/,
      parse(parser, opener) {
        const inside = takeInside(parser, BRACES);
        return inside && callNode(ORDER_KEY, parser, opener, inside.text.trim(), { shows: 'nothing' });
      },
    });
    indexUnder<string>(host, { rule: ORDER_KEY, key: ORDER_KEY, hint: /indexmenu_n>/ }, ({ data }) => [data]);
  },
};
