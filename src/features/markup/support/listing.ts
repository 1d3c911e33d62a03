import type { RenderContext } from '../../../content/markup/html/context.js';
import type { ListedPage, PageReader } from '../../../content/markup/page-reader.js';
import type { PluginHost } from '../../../protocol/plugins/plugin.js';
import { BadPattern, keptOf } from './patterns.js';

/** A page, or a namespace with the page that stands for it. */
export interface Entry {
  readonly id: string;
  readonly page: ListedPage | undefined;
  readonly isNamespace: boolean;
  /** Undefined for a page, and for a namespace that is too deep to open. */
  readonly children?: Entry[];
}

export const nameOf = (id: string): string => id.slice(id.lastIndexOf(':') + 1);
export const pageEntry = (page: ListedPage): Entry => ({ id: page.id, page, isNamespace: false });
export const titleOf = ({ id, page }: Entry): string => [page?.title].find(Boolean) ?? nameOf(id);

export function sortedBy<Item>(
  host: PluginHost,
  items: readonly Item[],
  keyOf: (item: Item) => string | number,
  reversed = false,
): Item[] {
  const keyed = items.map((item) => ({ item, key: String(keyOf(item)) }));
  keyed.sort((a, b) => host.collate(a.key, b.key));
  return (reversed ? keyed.reverse() : keyed).map(({ item }) => item);
}

/** Namespaces first, `depth` levels deep. What `keeps` refuses is not opened either. */
export async function entriesIn(
  host: PluginHost,
  reader: PageReader,
  namespace: string,
  depth: number,
  keeps: (id: string, isNamespace: boolean) => boolean = () => true,
): Promise<Entry[]> {
  const { pages, namespaces } = await reader.contentsOf(namespace);
  const beside = new Map(pages.map((page) => [page.id, page]));
  const entries: Entry[] = [];
  for (const id of await keptOf(namespaces, (each) => keeps(each, true))) {
    const children = depth > 1 ? await entriesIn(host, reader, id, depth - 1, keeps) : undefined;
    const inside = async (name: string): Promise<ListedPage | undefined> =>
      children?.find((child) => !child.isNamespace && child.id === `${id}:${name}`)?.page ??
      reader.find(`${id}:${name}`);
    const page = (await inside(host.wiki.settings.startPage)) ?? (await inside(nameOf(id))) ?? beside.get(id);
    entries.push({ id, page, isNamespace: true, children });
  }
  return entries.concat((await keptOf(pages, ({ id }) => keeps(id, false))).map(pageEntry));
}

export function pagesAmong(entries: readonly Entry[]): ListedPage[] {
  return entries.flatMap(({ page, isNamespace, children = [] }) =>
    isNamespace ? pagesAmong(children) : (page ?? []),
  );
}

/** Leaves out the pages that their namespace's entry leads to. */
export function withoutHeadPages(entries: readonly Entry[], head?: ListedPage): Entry[] {
  const heads = new Set([head?.id, ...entries.map(({ page, isNamespace }) => isNamespace && page?.id)]);
  return entries
    .filter(({ id, isNamespace }) => isNamespace || !heads.has(id))
    .map((entry) => ({ ...entry, children: entry.children && withoutHeadPages(entry.children, entry.page) }));
}

export function sortedTree(
  entries: readonly Entry[],
  sort: (siblings: readonly Entry[]) => Entry[],
  isMixed = false,
): Entry[] {
  const sorted = isMixed
    ? sort(entries)
    : [true, false].flatMap((kind) => sort(entries.filter(({ isNamespace }) => isNamespace === kind)));
  return sorted.map((entry) => ({
    ...entry,
    children: entry.children && sortedTree(entry.children, sort, isMixed),
  }));
}

/** A namespace without a page of its own leads to where its start page would be. */
export function linkTo(
  host: PluginHost,
  { urls, settings }: RenderContext,
  { id, page }: Entry,
  label: string,
): string {
  const target = page?.id ?? `${id}:${settings.startPage}`;
  const opening = host.openingTag('a', {
    href: urls.page(target),
    class: page ? 'wikilink1' : 'wikilink2',
    title: target,
    rel: !page && 'nofollow',
    'data-wiki-id': target,
  });
  return `${opening}${host.escapeHtml(label)}</a>`;
}

export interface ListStyle {
  readonly opening: string;
  readonly closing?: string;
  link(entry: Entry): string;
  /** How many levels show at first. With this, the reader can fold namespaces. */
  readonly unfolded?: number | undefined;
}

export function* nestedList(entries: readonly Entry[], style: ListStyle, level = 1): Iterable<string> {
  if (entries.length === 0) return;
  yield `${style.opening}\n`;
  for (const entry of entries) {
    const { children = [], isNamespace } = entry;
    const { unfolded } = style;
    const folds = children.length > 0 && unfolded !== undefined;
    yield `<li class="level${level}${isNamespace ? ' node' : ''}">`;
    yield folds
      ? `<details${level < unfolded ? ' open=""' : ''}><summary>${style.link(entry)}</summary>`
      : `<div class="li">${style.link(entry)}</div>`;
    yield* nestedList(children, style, level + 1);
    yield folds ? '</details></li>\n' : '</li>\n';
  }
  yield `${style.closing ?? '</ul>'}\n`;
}

export function* inOneParagraph(
  entries: readonly Entry[],
  link: ListStyle['link'],
  between: string,
): Iterable<string> {
  yield '<p>';
  for (const [at, entry] of entries.entries()) yield (at > 0 ? between : '') + link(entry);
  yield '</p>\n';
}

/** As `2026/12/21 03:02`, in UTC. */
export function timeOf({ revision }: ListedPage): string {
  const time = new Date(revision * 1000).toISOString();
  return `<time datetime="${time}">${time.slice(0, 16).replaceAll('-', '/').replace('T', ' ')}</time>`;
}

/** A list that ignored its filter would show what its author meant to leave out, so it gives way to a message. */
export async function unlessBadPattern<Loaded>(
  host: PluginHost,
  loading: Promise<Loaded>,
): Promise<Loaded | string> {
  try {
    return await loading;
  } catch (error) {
    if (!(error instanceof BadPattern)) throw error;
    return `<div class="error">This pattern cannot be used: <code>${host.escapeHtml(error.message)}</code></div>\n`;
  }
}
