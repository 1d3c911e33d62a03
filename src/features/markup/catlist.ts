import type { Plugin } from '../../protocol/plugins/plugin.js';
import { depthOf } from './support/calls.js';
import { addDashedRule } from './support/dashed-rule.js';
import {
  entriesIn,
  inOneParagraph,
  linkTo,
  nameOf,
  nestedList,
  pageEntry,
  pagesAmong,
  sortedBy,
  sortedTree,
  titleOf,
  withoutHeadPages,
  type Entry,
} from './support/listing.js';
import { matcherFor } from './support/patterns.js';

/** `<catlist namespace -options>` shows a namespace as a tree of titles. */
export const catlist: Plugin = {
  name: 'catlist',
  setup(host) {
    addDashedRule(
      host,
      'catlist',
      async (namespace, options, reader) => {
        const skipsPage = await matcherFor(options.exclupage);
        const skipsNamespace = await matcherFor([...(options.excluns ?? []), ...(options.exclunsall ?? [])]);
        const skipsNamespaces = options['excluns!'] ?? options['exclunsall!'];
        const tested = (id: string): string => (options.excludeonid ? id : nameOf(id));
        const all = await entriesIn(
          host,
          reader,
          namespace,
          depthOf(options.maxdepth?.[0]),
          (id, isNamespace) =>
            isNamespace
              ? !skipsNamespaces && !skipsNamespace(tested(id))
              : !options['exclupage!'] && !skipsPage(tested(id)),
        );
        const page = await reader.find(await reader.resolve(`:${namespace}:`));
        const keyOf = (entry: Entry): string => (options.sortbytitle ? titleOf(entry) : entry.id);
        const entries = sortedTree(withoutHeadPages(all, page), (siblings) =>
          sortedBy(host, siblings, keyOf, options.sortdescending !== undefined),
        );
        return { head: { id: namespace, page, isNamespace: true }, entries };
      },
      function* ({ head, entries }, options, context) {
        const link = (entry: Entry, label = titleOf(entry)): string => {
          const html = entry.page ? linkTo(host, context, entry, label) : host.escapeHtml(label);
          return entry.isNamespace && !options.nonsinbold ? `<strong>${html}</strong>` : html;
        };
        yield '<div class="catlist">';
        if (!options.nohead) yield `<p class="catlist-head">${link(head, options.titlehead?.[0])}</p>\n`;
        yield* options.displayline
          ? inOneParagraph(pagesAmong(entries).map(pageEntry), link, ', ')
          : nestedList(entries, { opening: '<ul>', link });
        yield '</div>\n';
      },
    );
  },
};
