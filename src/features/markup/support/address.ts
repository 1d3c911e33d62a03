import type { PluginHost } from '../../../protocol/plugins/plugin.js';
import { BRACES, takeInside } from './calls.js';

/** `{{word>URL options|label}}` becomes a plain link, since the server embeds and fetches nothing. */
export function addAddressRule(host: PluginHost, word: string): void {
  host.addMarkupRule({
    name: word,
    reach: 'inline',
    opener: new RegExp(`\\{\\{ ?${word}>`),
    parse(parser, opener) {
      const [address = '', ...rest] = takeInside(parser, BRACES)?.text.split('|') ?? [];
      const [written = ''] = address.trim().split(/\s/);
      if (!written) return undefined;
      const target = written.replace(/^(?:\/\/|(?=www\.))/, 'https://');
      return {
        type: 'link',
        kind: 'external',
        target,
        label: rest.join('|').trim(),
        children: [],
        ...parser.spanFrom(opener),
      };
    },
  });
}
