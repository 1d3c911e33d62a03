import type { Custom } from '../../content/markup/nodes.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { BRACES, callNode, referenceTo, takeInside } from './support/calls.js';
import { linkTo, nestedList, pageEntry, titleOf, type Entry } from './support/listing.js';

type Backlinks = Custom<{ readonly target: string; readonly filter: string }>;

/** `{{backlinks>page}}`, with `.` for the page being read. `#ns` keeps to a namespace, and `#!ns` leaves one out. */
export const backlinks: Plugin = {
  name: 'backlinks',
  setup(host) {
    host.addMarkupRule({
      name: 'backlinks',
      reach: 'inline',
      opener: /\{\{[ \t]?backlinks>/,
      parse(parser, opener) {
        const inside = takeInside(parser, BRACES);
        if (!inside) return undefined;
        const [target = '', filter = ''] = inside.text.split('#').map((part) => part.trim());
        return callNode(
          'backlinks',
          parser,
          opener,
          { target, filter },
          { children: referenceTo('page', target, inside) },
        );
      },
      async load({ data: { target, filter } }: Backlinks, reader): Promise<Entry[]> {
        const id = ['', '.'].includes(target) ? reader.shownId : await reader.resolve(target);
        const namespace = host.cleanId(filter);
        const passes = (page: string): boolean =>
          !namespace || page.startsWith(`${namespace}:`) !== filter.startsWith('!');
        // The list's own mention of the page counts as a link.
        return (await reader.backlinks(id))
          .filter((page) => page.id !== reader.id && passes(page.id))
          .map(pageEntry);
      },
      *render(_node, context, entries: Entry[] = []) {
        const link = (entry: Entry): string => linkTo(host, context, entry, titleOf(entry));
        yield '<div id="plugin__backlinks">';
        yield* nestedList(entries, { opening: '<ul class="idx">', link });
        yield '</div>\n';
      },
    });
  },
};
