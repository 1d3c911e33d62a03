import { fontSizeOf, styleOf } from '../../content/markup/safe/css.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { addEnclosure, closingTags, inElement } from './support/enclosure.js';

/** `<fs 150%>` and `<fs x-large>`. `<ff family>` keeps its text, in the page's own font. */
export const fontsize: Plugin = {
  name: 'fontsize',
  setup(host) {
    addEnclosure(host, {
      name: 'fontsize',
      opener: /<(fs|ff)(?:[ \t=:]([^<>\n]{0,100}))?>/i,
      closerOf: closingTags('fs', 'ff'),
      isBlock: () => false,
      read: ([, , written = '']) => ({
        size: fontSizeOf(written.replace(/^\s*\d+\s*$/, (bare) => `${bare.trim()}px`)),
      }),
      render: (enclosed) =>
        inElement(host, enclosed, { style: styleOf({ 'font-size': enclosed.data.size }) }),
    });
  },
};
