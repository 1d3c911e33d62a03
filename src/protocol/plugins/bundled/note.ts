import type { Custom } from '../../../content/markup/nodes.js';
import type { Plugin } from '../plugin.js';

const CLOSER = /<\/note>/;
const KINDS = ['warning', 'tip', 'important'];

/** `<note>`, `<note warning>`, `<note tip>` and `<note important>`, around any markup but headings. */
export const note: Plugin = {
  name: 'note',
  setup(host) {
    host.addMarkupRule({
      name: 'note',
      reach: 'block',
      opener: /<note(?:[ \t]([^<>\n]{0,40}))?>/,
      *parse(parser, opener) {
        if (!parser.find(CLOSER)) return undefined;
        const { children, closer } = yield* parser.content({
          reach: 'container',
          until: CLOSER,
          bindsLines: true,
        });
        parser.position += closer?.[0].length ?? 0;
        const kind = KINDS.find((name) => name === opener[1]?.trim().toLowerCase()) ?? 'classic';
        return {
          type: 'custom',
          rule: 'note',
          block: true,
          data: kind,
          children: host.inParagraphs(children),
          ...parser.spanFrom(opener),
        };
      },
      render: ({ data: kind, children }: Custom<string>) => [
        `<div class="note${kind}">`,
        children,
        '</div>\n',
      ],
    });
  },
};
