import { lengthOf, styleOf } from '../../content/markup/safe/css.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { addEnclosure, closingTags, inElement } from './support/enclosure.js';

const UNPREFIXED = ['group', 'tabs'];
const RIGHT_TO_LEFT = /^(?:ar|dv|fa|he|ps|ur|yi)(?:-|$)/i;
// These two differ only in their letter case.
const [BLOCK_CLOSER, INLINE_CLOSER] = [/<\/WRAP[ \t]{0,9}>/, /<\/wrap[ \t]{0,9}>/];
const otherCloser = closingTags('block', 'div', 'inline', 'span');

interface Wrapping {
  readonly classes: string[];
  width?: string;
  id?: string;
  lang?: string;
}

/** `<WRAP classes 50% #id :lang>` around blocks, and `<wrap …>` within a line. */
export const wrap: Plugin = {
  name: 'wrap',
  setup(host) {
    addEnclosure(host, {
      name: 'wrap',
      opener: /<(WRAP|wrap|block|div|inline|span)(?=[ \t/>])([^<>\n]{0,300})>/,
      closerOf(opener) {
        if (opener[2]?.endsWith('/')) return undefined;
        return otherCloser(opener) ?? (opener[1] === 'WRAP' ? BLOCK_CLOSER : INLINE_CLOSER);
      },
      isBlock: ([, name = '']) => ['WRAP', 'block', 'div'].includes(name),
      read([, , written = '']) {
        const wrapping: Wrapping = { classes: [] };
        for (const word of written.replace(/\/$/, '').split(/[\s,]+/)) {
          if (lengthOf(word)) wrapping.width = lengthOf(word);
          else if (/^#[^\s"=]+$/.test(word)) wrapping.id ??= host.anchorOf(word);
          else if (/^:[a-z]{2,3}(?:-[a-z\d]+)*$/i.test(word)) wrapping.lang = word.slice(1);
          else if (/^[\w-]+$/.test(word))
            wrapping.classes.push(UNPREFIXED.includes(word) ? word : `wrap_${word}`);
        }
        return wrapping;
      },
      render(enclosed) {
        const { classes, width, id, lang } = enclosed.data;
        return inElement(host, enclosed, {
          class: (enclosed.block ? [...classes, 'plugin_wrap'] : classes).join(' ') || undefined,
          id,
          style: styleOf({ width }),
          lang,
          dir: lang && (RIGHT_TO_LEFT.test(lang) ? 'rtl' : 'ltr'),
        });
      },
    });
  },
};
