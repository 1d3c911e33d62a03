import type { Custom } from '../../content/markup/nodes.js';
import type { ListedTag, PageReader } from '../../content/markup/page-reader.js';
import type { PluginHost } from '../../protocol/plugins/plugin.js';
import { BRACES, callNode, takeInside } from './support/calls.js';
import { tagLink } from './support/tagged.js';

type Counts = Custom<{ readonly names: readonly string[]; readonly namespaces: readonly string[] }>;

/** `{{count>a b&namespace}}` lists tags with their numbers of pages, and `+` is all. `{{searchtags}}` offers all too. */
export function addCountRule(host: PluginHost): void {
  const load = async (
    { data: { names, namespaces } }: Counts,
    reader: PageReader,
  ): Promise<readonly ListedTag[]> => {
    const all = names.length === 0 || names.includes('+') ? await reader.tags() : undefined;
    if (all && namespaces.length === 0) return all;
    const prefixes = namespaces
      .map((written) => host.resolveNamespace(written, reader.id))
      .map((id) => id && `${id}:`);
    const counted: ListedTag[] = [];
    for (const name of all?.map((tag) => tag.name) ?? names) {
      const pages = await reader.pagesWith('subject', host.cleanId(name));
      const count = pages.filter(
        ({ id }) => prefixes.length === 0 || prefixes.some((prefix) => id.startsWith(prefix)),
      ).length;
      if (count > 0) counted.push({ name, count });
    }
    return counted;
  };

  host.addMarkupRule({
    name: 'count',
    reach: 'inline',
    opener: /\{\{[ \t]?(?:count>|searchtags(?=[&}]))/,
    parse(parser, opener) {
      const inside = takeInside(parser, BRACES);
      const [names = [], namespaces = []] = (
        opener[0].endsWith('>') ? (inside?.text.split('&') ?? []) : []
      ).map((part) => part.split(/\s+/).filter(Boolean));
      return inside && callNode('count', parser, opener, { names, namespaces });
    },
    load,
    *render(_node: Counts, context, tags: readonly ListedTag[] = []) {
      yield '<ul class="tag-counts">\n';
      for (const { name, count } of tags)
        yield `<li>${tagLink(host, context, name)} <span class="count">${count}</span></li>\n`;
      yield '</ul>\n';
    },
  });
}
