import type { RenderContext } from '../../content/markup/html/context.js';
import type { Custom } from '../../content/markup/nodes.js';
import type { ListedPage } from '../../content/markup/page-reader.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { BRACES, callNode, optionsOf, referenceTo, takeInside, type Options } from './support/calls.js';
import { linkTo, nameOf, pageEntry, sortedBy, timeOf, titleOf } from './support/listing.js';
import { pagesTagged, tagLink } from './support/tagged.js';
import { addCountRule } from './tag-counts.js';

type Topic = Custom<{ readonly namespace: string; readonly tags: string; readonly options: Options }>;
type Row = Readonly<{ page: ListedPage; tags: readonly string[] }>;

const SORT_KEYS: ReadonlyMap<string | undefined, (page: ListedPage) => string | number> = new Map([
  ['id', ({ id }: ListedPage): string | number => id],
  ['ns', ({ id }) => id],
  ['pagename', ({ id }) => nameOf(id)],
  ['mdate', ({ revision }) => revision],
]);

/** `{{topic>namespace?a +b -c&flags}}` lists the pages with these tags, and `{{tagpage>a|label}}` links to a tag. */
export const topic: Plugin = {
  name: 'topic',
  setup(host) {
    const { escapeHtml } = host;
    addCountRule(host);

    const renderRow = ({ page, tags }: Row, options: Options, context: RenderContext): string => {
      const entry = pageEntry(page);
      const facts = {
        date: options.nodate ? '' : timeOf(page),
        user: options.nouser ? '' : escapeHtml(page.author),
        tags: tags.map((name) => tagLink(host, context, name)).join(', '),
      };
      const shown = Object.entries(options.simplelist ? {} : facts).map(
        ([name, html]) => html && ` <span class="${name}">${html}</span>`,
      );
      return `<li>${linkTo(host, context, entry, titleOf(entry))}${shown.join('')}</li>\n`;
    };

    host.addMarkupRule({
      name: 'topic',
      reach: 'inline',
      opener: /\{\{[ \t]?topic>/,
      parse(parser, opener) {
        const inside = takeInside(parser, BRACES);
        if (!inside) return undefined;
        const [query = '', ...flags] = inside.text.split('&');
        const [tags = '', namespace = ''] = query.split('?', 2).reverse();
        const data = { namespace: namespace.trim(), tags: tags.trim() || '*', options: optionsOf(flags) };
        return callNode('topic', parser, opener, data, {
          children: referenceTo('namespace', namespace, inside),
        });
      },
      async load({ data: { namespace, tags, options } }: Topic, reader): Promise<Row[]> {
        const within = host.resolveNamespace(namespace, reader.id);
        const found = (await pagesTagged(host, reader, tags)).filter(
          ({ id }) => !within || id.startsWith(`${within}:`),
        );
        const keyOf = SORT_KEYS.get(options.sortby?.[0]) ?? ((page: ListedPage) => titleOf(pageEntry(page)));
        const pages = sortedBy(host, found, keyOf, options.rsort !== undefined);
        const subjects = options.tags
          ? await reader.valuesOf(
              'subject',
              pages.map(({ id }) => id),
            )
          : [];
        return pages.map((page, at) => ({ page, tags: subjects[at]?.slice(0, 50) ?? [] }));
      },
      *render({ data }: Topic, context, rows: Row[] = []) {
        yield '<ul class="plgn__pglist">\n';
        for (const row of rows) yield renderRow(row, data.options, context);
        yield '</ul>\n';
      },
    });

    host.addMarkupRule({
      name: 'tagpage',
      reach: 'inline',
      opener: /\{\{tagpage>/,
      parse(parser, opener) {
        const [written = '', label = ''] = takeInside(parser, BRACES)?.text.split('|') ?? [];
        const name = written.replace(/&.*/s, '').trim();
        return name
          ? callNode('tagpage', parser, opener, { name, label: label.trim() || name }, { shows: 'inline' })
          : undefined;
      },
      render: ({ data }: Custom<{ name: string; label: string }>, context) =>
        tagLink(host, context, data.name, data.label),
    });
  },
};
