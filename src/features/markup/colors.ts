import { colorOf, styleOf } from '../../content/markup/safe/css.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { addEnclosure, closingTags, inElement } from './support/enclosure.js';

/** `read` takes the tag's name and what follows it, and gives the colours of the text and of its background. */
function coloring(
  name: string,
  tags: readonly string[],
  read: (tag: string, written: string) => (string | undefined)[],
): Plugin {
  return {
    name,
    setup(host) {
      addEnclosure(host, {
        name,
        opener: new RegExp(`<(${tags.join('|')})(?:[ \\t=:]([^<>\\n]{0,100}))?>`, 'i'),
        closerOf: closingTags(...tags),
        isBlock: () => false,
        read([, tag = '', written = '']) {
          const [text, background] = read(tag.toLowerCase(), written.replaceAll('"', '')).map((each) =>
            colorOf(each),
          );
          return { text, background };
        },
        render(enclosed) {
          const { text, background } = enclosed.data;
          return inElement(host, enclosed, {
            class: 'plugin_color',
            style: styleOf({ color: text, 'background-color': background }),
          });
        },
      });
    },
  };
}

/** `<color text/background>`, where either may be left out. */
export const color = coloring('color', ['color'], (_tag, written) => written.split(/[/:]/));

/** `<fc red>` for the text, and `<bg yellow>` or `<hi>` for its background. */
export const fontcolor = coloring('fontcolor', ['fc', 'bg', 'hi'], (tag, written) =>
  tag === 'fc' ? [written] : [undefined, written || 'yellow'],
);
