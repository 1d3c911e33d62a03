import type { Custom } from '../../content/markup/nodes.js';
import { playerUrl } from '../../content/markup/safe/players.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { BRACES, callNode, takeInside } from './support/calls.js';

const SIZES: Readonly<Partial<Record<string, readonly number[]>>> = { small: [255, 143], large: [520, 293] };

type Video = Readonly<{ src: string; width: number; height: number; align: string; title: string }>;

/** `{{youtube>ID?large|Title}}`, and the same for Vimeo and Dailymotion. Blanks inside the braces align it. */
export const vshare: Plugin = {
  name: 'vshare',
  setup(host) {
    host.addMarkupRule({
      name: 'vshare',
      reach: 'inline',
      opener: /\{\{([ \t]{0,9})(youtube|vimeo|dailymotion)>/i,
      parse(parser, opener) {
        const [, before, site = ''] = opener;
        const [written = '', title = ''] = takeInside(parser, BRACES)?.text.split('|') ?? [];
        const url = playerUrl(site, written.trim().replace(/^(?:small|medium|large):/, ''));
        if (!url) return undefined;
        const named = SIZES[/\b(?:small|large)\b/.exec(written)?.[0] ?? ''];
        const [width = 425, height = 239] =
          /[?&](\d{2,4})x(\d{2,4})/.exec(written)?.slice(1).map(Number) ?? named ?? [];
        const start = site.toLowerCase() === 'youtube' && /[?&](?:start|t)=(\d{1,6})/.exec(written)?.[1];
        const [ifPadded, ifNot] = before ? ['center', 'right'] : ['left', 'none'];
        const video: Video = {
          src: start ? `${url}?start=${start}` : url,
          width,
          height,
          align: written.endsWith(' ') ? ifPadded : ifNot,
          title: title.trim() || 'Video',
        };
        return callNode('vshare', parser, opener, video, { shows: 'inline' });
      },
      render: ({ data: { align, ...video } }: Custom<Video>) =>
        `${host.openingTag('iframe', { ...video, class: `vshare vshare__${align}`, loading: 'lazy', allowfullscreen: '' })}</iframe>`,
    });
  },
};
