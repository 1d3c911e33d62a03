import type { Piece } from '../../content/markup/html/context.js';
import type { Plugin, PluginHost } from '../../protocol/plugins/plugin.js';
import { addEnclosure, closingTags, type Enclosed } from './support/enclosure.js';

const [BLOCK_CLOSER, INLINE_CLOSER] = [/\+{4}/, /\+\+(?!\+)/];
const PARAGRAPH_END = /\n[ \t]*\n|$/;
const [BAR, TAG_END] = [/\||(?=\n)/, />|(?=\n)/];
const HIDDEN_OPTIONS =
  /(?:[ \t]{1,9}(?:-(?:noprint|edit(?:="[^"\n]{0,200}")?)|(?:initialState|on\w{1,10}|active|element|id)="[^"\n]{0,200}")){0,8}/;

function details(
  host: PluginHost,
  className: string,
  { data, title, body }: Enclosed<{ isOpen?: boolean; label?: string }>,
): Piece[] {
  const hasTitle = title.some((node) => node.type !== 'text' || node.text.trim());
  const summary = hasTitle ? title : host.escapeHtml(data.label ?? 'Details');
  const opening = host.openingTag('details', { class: className, open: data.isOpen && '' });
  return [`${opening}<summary>`, summary, '</summary>\n', body, '</details>\n'];
}

/** `++ Title | text ++` within a paragraph, and `++++ Title | blocks ++++`. */
export const folded: Plugin = {
  name: 'folded',
  setup(host) {
    addEnclosure(host, {
      name: 'folded',
      // Neither C++ nor a table of ratings is a fold.
      opener: /(?<!\+)(?:(\+{4})|(?<!\w)\+\+(?![ \t]{0,99}\|))(?!\+)(?=[^|\n]{0,300}\|)/,
      closerOf: ([, long]) => (long ? BLOCK_CLOSER : INLINE_CLOSER),
      accepts: (parser, [, long], closer) =>
        closer.index > (parser.find(BAR)?.index ?? Infinity) &&
        (long !== undefined || closer.index < (parser.find(PARAGRAPH_END)?.index ?? 0)),
      isBlock: () => true,
      titleEnd: () => BAR,
      read: () => ({}),
      render: (enclosed) => details(host, 'folded', enclosed),
    });
  },
};

/** `<hidden Title>` and `<spoiler|Title>`. */
export const hidden: Plugin = {
  name: 'hidden',
  setup(host) {
    addEnclosure(host, {
      name: 'hidden',
      opener: new RegExp(`<(hidden|spoiler)(?=[ \\t|>])(${HIDDEN_OPTIONS.source})[ \\t]{0,9}\\|?`, 'i'),
      closerOf: closingTags('hidden', 'spoiler'),
      isBlock: () => true,
      titleEnd: () => TAG_END,
      read: ([, , options = '']) => ({
        isOpen: /initialState="(?:visible|expand|expanded)"/i.test(options),
        label: /onHidden="([^"]+)"/i.exec(options)?.[1],
      }),
      render: (enclosed) => details(host, 'hiddenGlobal', enclosed),
    });
  },
};
