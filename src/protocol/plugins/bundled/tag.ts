import type { Custom } from '../../../content/markup/nodes.js';
import type { Plugin } from '../plugin.js';

const CLOSER = /\}\}/;

/** `{{tag>linux "two words"}}` shows links to `tag:NAME`, and indexes the names under the key `subject`. */
export const tag: Plugin = {
  name: 'tag',
  setup(host) {
    const { escapeHtml } = host;

    host.addMarkupRule({
      name: 'tag',
      reach: 'inline',
      opener: /\{\{tag>/,
      parse(parser, opener) {
        const inside = parser.takeUntil(CLOSER);
        if (inside === undefined) return undefined;
        const names = Array.from(inside.matchAll(/"([^"]+)"|[^\s",]+/g), ([bare, quoted]) =>
          (quoted ?? bare).trim(),
        );
        return {
          type: 'custom',
          rule: 'tag',
          block: false,
          data: [...new Set(names)],
          children: [],
          ...parser.spanFrom(opener),
        };
      },
      render({ data: names }: Custom<string[]>, { urls }) {
        const links = names.map((name) => {
          const href = urls.page(host.cleanId(`tag:${name}`));
          return `<a href="${escapeHtml(href)}" class="wikilink1" rel="tag">${escapeHtml(name.replaceAll('_', ' '))}</a>`;
        });
        return `<span class="tags">${links.join(', ')}</span>`;
      },
    });

    host.on('INDEXER_PAGE_ADD', 'BEFORE', async ({ data: { tree, metadata, body } }) => {
      if (!body.includes('{{tag>')) return;
      const found = [metadata.subject ?? []];
      await host.walk(
        tree,
        (node) => node.type === 'custom' && node.rule === 'tag' && found.push(node.data as string[]),
      );
      metadata.subject = found.flat();
    });
  },
};
