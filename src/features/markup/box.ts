import { colorOf, lengthOf, styleOf } from '../../content/markup/safe/css.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { addEnclosure } from './support/enclosure.js';

const LOOKS = ['left', 'right', 'round', 'blue', 'red', 'green', 'orange'];
const CLOSER = /<\/box[ \t]{0,9}(?:\|([^>\n]{0,500}))?>/;
const TITLE_END = />|(?=\n)/;

/** `<box 80% round blue|Title>…</box|Caption>`. Colours are those of the content, title, frame and border. */
export const box: Plugin = {
  name: 'box',
  setup(host) {
    const { openingTag } = host;
    addEnclosure(host, {
      name: 'box',
      opener: /<box(?=[ \t|>])([^<>|\n]{0,200})([|>])/,
      closerOf: () => CLOSER,
      isBlock: () => true,
      titleEnd: ([, , mark]) => (mark === '|' ? TITLE_END : undefined),
      read([, written = ''], closer) {
        const words = written.toLowerCase().match(/(?:\([^()]*\)|\S)+/g) ?? [];
        const isWord = (word: string): boolean => /^[a-z][\w-]*$/.test(word);
        return {
          classes: words.filter(isWord).map((word) => (LOOKS.includes(word) ? word : `box_${word}`)),
          width: words.map(lengthOf).find(Boolean),
          colors: words.flatMap((word) => (isWord(word) ? [] : (colorOf(word) ?? []))),
          caption: closer?.[1]?.trim() ?? '',
        };
      },
      render({ data: { classes, width, colors, caption }, title, body }) {
        const [content, heading = content, frame = content, border] = colors;
        const part = (name: string, className: string, color: string | undefined): string =>
          openingTag(name, { class: className, style: styleOf({ 'background-color': color }) });
        const style = styleOf({ width, 'background-color': frame, 'border-color': border });
        return [
          openingTag('div', { class: ['box', ...classes].join(' '), style }),
          ...(title.length > 0 ? [part('div', 'box_title', heading), title, '</div>\n'] : []),
          part('div', 'box_content', content),
          body,
          '</div>\n',
          caption && `${part('div', 'box_caption', heading)}${host.escapeHtml(caption)}</div>\n`,
          '</div>\n',
        ];
      },
    });
  },
};
