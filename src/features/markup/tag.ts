import type { Custom } from '../../content/markup/nodes.js';
import type { BundledPlugin } from '../../protocol/plugins/feature.js';
import { indexUnder } from './support/calls.js';
import { tagLink } from './support/tagged.js';

const CLOSER = /\}\}/;

/** `{{tag>linux "two words"}}` shows links to `tag:NAME`, and indexes the names under the key `subject`. */
export const tag: BundledPlugin = {
  name: 'tag',
  isOnByDefault: true,
  setup(host) {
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
      shownText: ({ data: names }: Custom<string[]>) => names.join(', ').replaceAll('_', ' '),
      *render({ data: names }: Custom<string[]>, context) {
        yield '<span class="tags">';
        for (const [at, name] of names.entries()) yield (at > 0 ? ', ' : '') + tagLink(host, context, name);
        yield '</span>';
      },
    });

    indexUnder<string[]>(host, { rule: 'tag', key: 'subject', hint: /\{\{tag>/ }, ({ data }) => data);
  },
};
