import type { Plugin } from '../../protocol/plugins/plugin.js';
import { addEnclosure, closingTags } from './support/enclosure.js';

const KINDS: readonly (readonly [string, RegExp])[] = [
  ['warning', /\b(?:warning|bloquante|critique)\b/],
  ['important', /\bimportante?\b/],
  ['tip', /\b(?:tip|tuyau|id[ée]e)\b/],
];

/** `<note>`, `<note warning>`, `<note tip>` and `<note important>`, with their French names. */
export const note: Plugin = {
  name: 'note',
  setup(host) {
    addEnclosure(host, {
      name: 'note',
      opener: /<(note)(?:[ \t_:=|]([^<>\n]{0,120}))?>/i,
      closerOf: closingTags('note'),
      isBlock: () => true,
      read([, , written = '']) {
        const [name = ''] = written.normalize().toLowerCase().split('|');
        return KINDS.find(([, names]) => names.test(name))?.[0] ?? 'classic';
      },
      lead({ 0: tag, index }) {
        const text = /\|(.*)>/.exec(tag)?.[1]?.trim();
        const span = { start: index, end: index + tag.length };
        if (!text) return [];
        return host.inParagraphs([
          { type: 'format', format: 'strong', children: [{ type: 'text', text, ...span }], ...span },
        ]);
      },
      render: ({ data: kind, body }) => [`<div class="plugin_note note${kind}">`, body, '</div>\n'],
    });
  },
};
