import type { PageReader } from '../../content/markup/page-reader.js';
import type { Plugin, PluginHost } from '../../protocol/plugins/plugin.js';
import { depthOf, type Options } from './support/calls.js';
import { addDashedRule } from './support/dashed-rule.js';
import {
  entriesIn,
  inOneParagraph,
  linkTo,
  nameOf,
  nestedList,
  sortedBy,
  sortedTree,
  titleOf,
  withoutHeadPages,
  type Entry,
} from './support/listing.js';
import { matcherFor } from './support/patterns.js';

/** A list under its headline. */
type Group = Readonly<{ headline: string; entries: readonly Entry[] }>;

const labelOf = (entry: Entry, options: Options): string =>
  (options.h1 ?? options.title) ? titleOf(entry) : nameOf(entry.id);
const flattened = (entries: readonly Entry[]): Entry[] =>
  entries.flatMap((entry) => [{ ...entry, children: undefined }, ...flattened(entry.children ?? [])]);

/** `<nspages namespace -options>` lists a namespace's pages, and with `-subns` the namespaces in it. */
export const nspages: Plugin = {
  name: 'nspages',
  setup(host) {
    addDashedRule(
      host,
      'nspages',
      async (namespace, options, reader) => {
        const depth = options.r ? depthOf(options.r[0]) : 1;
        return groupsOf(
          host,
          await entriesIn(host, reader, namespace, depth, await filterFor(host, options, reader)),
          options,
        );
      },
      function* (groups, options, context) {
        const link = (entry: Entry): string => linkTo(host, context, entry, labelOf(entry, options));
        yield '<div class="plugin_nspages">';
        for (const { headline, entries } of groups) {
          if (headline) yield `<p class="catpageheadline">${host.escapeHtml(headline)}</p>\n`;
          yield* layOut(entries, options, link);
        }
        yield '</div>\n';
      },
    );
  },
};

async function filterFor(
  host: PluginHost,
  options: Options,
  reader: PageReader,
): Promise<(id: string, isNamespace: boolean) => boolean> {
  // A bare `-exclude` is for the page itself, and a name with a colon after it is a namespace.
  const excluded = new Set(
    options.exclude
      ?.flatMap((value) => value.replace(/[[\]]/g, '').split(/\s+/))
      .map((name) => (name ? host.cleanId(name) + (name.endsWith(':') ? ':' : '') : `=${reader.id}`)),
  );
  const test = async (kind: string): Promise<(name: string) => boolean> => {
    const [wanted, unwanted] = [
      await matcherFor(options[`preg${kind}on`]),
      await matcherFor(options[`preg${kind}off`]),
    ];
    return (name) => (!options[`preg${kind}on`] || wanted(name)) && !unwanted(name);
  };
  const [suitsPage, suitsNamespace] = [await test('pages'), await test('ns')];
  return (id, isNamespace) =>
    isNamespace
      ? !excluded.has(`${nameOf(id)}:`) && suitsNamespace(nameOf(id))
      : !options.nopages && !excluded.has(nameOf(id)) && !excluded.has(`=${id}`) && suitsPage(nameOf(id));
}

function groupsOf(host: PluginHost, tree: readonly Entry[], options: Options): Group[] {
  const keyOf = (entry: Entry): string | number => {
    if (options.sortbydate ?? options.sortbycreationdate) return entry.page?.revision ?? 0;
    return (options.sortid ?? options.sortbyid) ? entry.id : labelOf(entry, options);
  };
  const sort = (entries: readonly Entry[]): Entry[] =>
    sortedBy(host, entries, keyOf, options.reverse !== undefined).slice(0, depthOf(options.nbitemsmax?.[0]));
  const [aboutPages = 'Pages in this namespace:', aboutNamespaces = 'Subnamespaces:'] = [
    options.textpages?.[0],
    options.textns?.[0],
  ];
  if (options.tree)
    return [{ headline: options.textpages?.[0] ?? '', entries: sortedTree(withoutHeadPages(tree), sort) }];

  const all = flattened(tree).filter(({ isNamespace }) => !isNamespace || options.subns);
  const groups = options.pagesinns
    ? [{ headline: aboutNamespaces, entries: sort(all) }]
    : [true, false].map((kind) => ({
        headline: kind ? aboutNamespaces : aboutPages,
        entries: sort(all.filter(({ isNamespace }) => isNamespace === kind)),
      }));
  return groups.filter(({ entries }) => entries.length > 0);
}

function layOut(
  entries: readonly Entry[],
  options: Options,
  link: (entry: Entry) => string,
): Iterable<string> {
  if (options.simpleline ?? options.simplelinebreak)
    return inOneParagraph(entries, link, options.simpleline ? ', ' : '<br/>\n');
  if (options.numberedlist) return nestedList(entries, { opening: '<ol>', closing: '</ol>', link });
  return nestedList(entries, {
    opening: (options.simplelist ?? options.tree) ? '<ul>' : '<ul class="catpagecol">',
    link,
  });
}
