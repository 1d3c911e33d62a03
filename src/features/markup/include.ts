import type { Piece, RenderContext } from '../../content/markup/html/context.js';
import type { Custom, Node } from '../../content/markup/nodes.js';
import type { ListedPage, PageReader } from '../../content/markup/page-reader.js';
import type { Plugin, PluginHost } from '../../protocol/plugins/plugin.js';
import {
  BRACES,
  callNode,
  depthOf,
  optionsOf,
  referenceTo,
  takeInside,
  type Options,
} from './support/calls.js';
import { excerptOf } from './support/excerpt.js';
import {
  entriesIn,
  linkTo,
  nameOf,
  pageEntry,
  pagesAmong,
  sortedBy,
  timeOf,
  titleOf,
  unlessBadPattern,
} from './support/listing.js';
import { keptOf, matcherFor } from './support/patterns.js';
import { pagesTagged } from './support/tagged.js';

interface Request {
  readonly mode: string;
  readonly target: string;
  readonly section: string;
  readonly options: Options;
}

interface Shown {
  readonly page: ListedPage;
  readonly content?: Node | undefined;
  readonly isShortened?: boolean;
}

const BLOG_ENTRIES = 5;
const BLOG_FLAGS = ['order=modified', 'rsort', 'depth=0', 'footer', 'link'];

/**
 * `{{page>id}}`, `{{section>id#heading}}`, `{{namespace>ns}}` and `{{tagtopic>tag}}` show other pages in place.
 * `{{blog>ns?5}}` shows the newest of a namespace.
 */
export const include: Plugin = {
  name: 'include',
  setup(host) {
    host.addMarkupRule({
      name: 'include',
      reach: 'inline',
      opener: /\{\{[ \t]?(page|section|namespace|tagtopic|blog)>/,
      parse(parser, opener) {
        const inside = takeInside(parser, BRACES);
        if (!inside) return undefined;
        const [, mode = ''] = opener;
        const [written = '', ...flags] = inside.text.split('&');
        const [address = '', count] = mode === 'blog' ? written.split('?') : [written];
        if (mode === 'blog') flags.push(...BLOG_FLAGS, `count=${parseInt(count ?? '') || BLOG_ENTRIES}`);
        const [target = '', section = ''] = address
          .replace(/\|.*/s, '')
          .split('#')
          .map((part) => part.trim());
        const request: Request = { mode, target, section, options: optionsOf(flags) };
        const isFixed = mode !== 'tagtopic' && !target.includes('@USER@');
        const children = isFixed
          ? referenceTo(['namespace', 'blog'].includes(mode) ? 'namespace' : 'page', target, inside)
          : [];
        return callNode('include', parser, opener, request, { children });
      },
      load: ({ data }: Custom<Request>, reader) => unlessBadPattern(host, load(host, data, reader)),
      *render({ data }: Custom<Request>, context, loaded: Shown[] | string = []) {
        if (typeof loaded === 'string') yield loaded;
        else for (const shown of loaded) yield* render(host, shown, data.options, context);
      },
    });
  },
};

async function load(host: PluginHost, request: Request, reader: PageReader): Promise<Shown[]> {
  const { section, options } = request;
  const shown: Shown[] = [];
  for (const page of await pagesFor(host, request, reader)) {
    if (options.linkonly ?? options.existlink) {
      shown.push({ page });
      continue;
    }
    const tree = await reader.tree(page.id);
    if (!tree) break;
    const { nodes, topLevel, isShortened } = excerptOf(
      tree.children,
      section && host.anchorOf(section),
      options,
    );
    const shift = options.noindent || topLevel === undefined ? 0 : reader.level + 1 - topLevel;
    const content = await reader.include(page.id, nodes, shift);
    if (content) shown.push({ page, content, isShortened });
  }
  return shown;
}

async function pagesFor(
  host: PluginHost,
  { mode, target: written, options }: Request,
  reader: PageReader,
): Promise<ListedPage[]> {
  const target = written.includes('@USER@')
    ? written.replaceAll('@USER@', host.cleanId(await reader.login()))
    : written;
  if (mode === 'page' || mode === 'section')
    return [(await reader.find(await reader.resolve(target))) ?? []].flat();

  const isExcluded = await matcherFor(options.exclude);
  const depth = depthOf(options.depth?.[0] ?? '1');
  const found =
    mode === 'tagtopic'
      ? await pagesTagged(host, reader, target)
      : pagesAmong(await entriesIn(host, reader, host.resolveNamespace(target, reader.id), depth));
  const keyOf = (page: ListedPage): string | number => {
    const [order = ''] = options.order ?? [];
    return order === 'title'
      ? titleOf(pageEntry(page))
      : ['created', 'modified'].includes(order)
        ? page.revision
        : page.id;
  };
  // A blog's own page often stands among its entries.
  const isEntry = (id: string): boolean => id !== reader.id && nameOf(id) !== host.wiki.settings.startPage;
  const kept = await keptOf(found, ({ id }) => !isExcluded(id) && (mode !== 'blog' || isEntry(id)));
  return sortedBy(host, kept, keyOf, options.rsort !== undefined).slice(0, depthOf(options.count?.[0]));
}

function render(
  host: PluginHost,
  { page, content, isShortened }: Shown,
  options: Options,
  context: RenderContext,
): Piece[] {
  const entry = pageEntry(page);
  const link = (label: string): string => linkTo(host, context, entry, label);
  if (!content) return [`<p>${link(options.title ? titleOf(entry) : nameOf(page.id))}</p>\n`];
  const facts = [
    (options.link ?? options.permalink) && link(titleOf(entry)),
    (options.footer ?? options.date ?? options.mdate) && !options.nodate && timeOf(page),
    (options.footer ?? options.user) && !options.nouser && host.escapeHtml(page.author),
  ].filter(Boolean);
  return [
    host.openingTag('div', {
      class: `plugin_include_content plugin_include__${page.id}${options.inline ? ' include_inline' : ''}`,
    }),
    [content],
    isShortened && !options.noreadmore ? `<p class="include_readmore">${link('Read more…')}</p>\n` : '',
    facts.length > 0 && !options.nofooter ? `<div class="inclmeta">${facts.join(' · ')}</div>\n` : '',
    '</div>\n',
  ];
}
