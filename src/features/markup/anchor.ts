import type { Custom } from '../../content/markup/nodes.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { ANGLE_BRACKET, BRACES, callNode, takeInside } from './support/calls.js';

/** `{{anchor:name}}`, `{{anchor:name:text}}` and `<BOOKMARK:name>` make a place that `[[page#name]]` leads to. */
export const anchor: Plugin = {
  name: 'anchor',
  setup(host) {
    host.addMarkupRule({
      name: 'anchor',
      reach: 'inline',
      opener: /\{\{anchor[:>]|<BOOKMARK:/,
      parse(parser, opener) {
        const inside = takeInside(parser, opener[0].startsWith('<') ? ANGLE_BRACKET : BRACES);
        if (!inside) return undefined;
        const [name = '', ...text] = inside.text.split(':');
        return callNode(
          'anchor',
          parser,
          opener,
          { id: host.anchorOf(name), text: text.join(':') },
          { shows: 'inline' },
        );
      },
      render: ({ data: { id, text } }: Custom<{ id: string; text: string }>) =>
        `${host.openingTag('a', { id, class: 'anchor' })}${host.escapeHtml(text)}</a>`,
    });
  },
};
