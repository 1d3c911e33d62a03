import type { Custom } from '../../content/markup/nodes.js';
import type * as Sanitiser from '../../content/markup/safe/html.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { callNode } from './support/calls.js';

const CLOSERS: Readonly<Partial<Record<string, RegExp>>> = { html: /<\/html>/i, php: /<\/php>/i };
const BLOCK_TAG = /<(?:p|div|center|table|[uod]l|li|h[1-6r]|pre|blockquote|details|figure)\b/i;

type Html = Custom<{ readonly source: string }>;

/** `<html>` and `<HTML>` pass through an allow-list. `<php>` is shown as code. */
export const html: Plugin = {
  name: 'html',
  setup(host) {
    let loading: Promise<typeof Sanitiser> | undefined;
    const sanitiser = (): Promise<typeof Sanitiser> =>
      (loading ??= import('../../content/markup/safe/html.js'));
    host.addMarkupRule({
      name: 'html',
      reach: 'inline',
      opener: /<(html|HTML|php|PHP)>/,
      parse(parser, opener) {
        const [, name = ''] = opener;
        const closer = CLOSERS[name.toLowerCase()];
        const source = closer && parser.takeUntil(closer);
        if (source === undefined) return undefined;
        if (name.toLowerCase() === 'php')
          return {
            type: 'code',
            kind: 'indented',
            language: 'php',
            filename: '',
            text: source,
            ...parser.spanFrom(opener),
          };
        return callNode(
          'html',
          parser,
          opener,
          { source },
          { shows: name === 'HTML' || BLOCK_TAG.test(source) ? 'block' : 'inline' },
        );
      },
      load: async ({ data }: Html) => (await sanitiser()).safeHtml(data.source, host.anchorOf),
      shownText: async ({ data }: Html) => (await sanitiser()).safeText(data.source) ?? data.source,
      render: ({ data }: Html, _context, safe: string | undefined) =>
        safe ?? `<code class="code html4strict">${host.escapeHtml(data.source)}</code>`,
    });
  },
};
