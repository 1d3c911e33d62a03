import type { Plugin } from '../../protocol/plugins/plugin.js';
import { BRACES, callNode, indexUnder, takeInside } from './support/calls.js';

/** `{{key>…}}` shows nothing, and puts its text in the page's metadata. */
function metaPlugin(key: string, valuesIn: (text: string) => string[]): Plugin {
  return {
    name: key,
    setup(host) {
      host.addMarkupRule({
        name: key,
        reach: 'inline',
        opener: new RegExp(`\\{\\{[ \\t]?${key}>`),
        parse(parser, opener) {
          const inside = takeInside(parser, BRACES);
          return inside && callNode(key, parser, opener, valuesIn(inside.text.trim()), { shows: 'nothing' });
        },
      });
      indexUnder<string[]>(host, { rule: key, key, hint: new RegExp(`${key}>`) }, ({ data }) => data);
    },
  };
}

export const keywords = metaPlugin('keywords', (text) =>
  text.split(text.includes(',') ? ',' : /\s+/).map((word) => word.trim()),
);

export const description = metaPlugin('description', (text) => [text.replace(/\s+/g, ' ')]);
