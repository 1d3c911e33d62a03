import type { RenderContext } from '../../../content/markup/html/context.js';
import type { ListedPage, PageReader } from '../../../content/markup/page-reader.js';
import type { PluginHost } from '../../../protocol/plugins/plugin.js';

export function tagLink(
  host: PluginHost,
  { urls }: RenderContext,
  name: string,
  label = name.replaceAll('_', ' '),
): string {
  const attributes = { href: urls.page(host.cleanId(`tag:${name}`)), class: 'wikilink1', rel: 'tag' };
  return `${host.openingTag('a', attributes)}${host.escapeHtml(label)}</a>`;
}

/** Takes `a b +c -d`: pages with `a` or `b`, that also have `c`, and lack `d`. */
export async function pagesTagged(
  host: PluginHost,
  reader: PageReader,
  written: string,
): Promise<ListedPage[]> {
  let found: Map<string, ListedPage> | undefined;
  const unwanted = new Set<string>();
  for (const [, sign, quoted, bare = ''] of written.matchAll(/([+-]?)(?:"([^"]+)"|([^\s",]+))/g)) {
    const pages = await reader.pagesWith('subject', bare === '*' ? bare : host.cleanId(quoted ?? bare));
    if (sign === '-') {
      for (const { id } of pages) unwanted.add(id);
      continue;
    }
    const before = found;
    const now =
      sign === '+' && before
        ? pages.filter(({ id }) => before.has(id))
        : [...(before?.values() ?? []), ...pages];
    found = new Map(now.map((page) => [page.id, page]));
  }
  return [...(found?.values() ?? [])].filter(({ id }) => !unwanted.has(id));
}
