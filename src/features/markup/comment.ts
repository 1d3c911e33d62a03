import type { Plugin } from '../../protocol/plugins/plugin.js';
import { callNode } from './support/calls.js';

const CLOSER = /\*\//;

/** Hides a comment as C writes one, if a blank or the start of a line comes before it. */
export const comment: Plugin = {
  name: 'comment',
  setup(host) {
    host.addMarkupRule({
      name: 'comment',
      reach: 'inline',
      opener: /(?<!\S)\/\*/,
      parse(parser, opener) {
        const text = parser.takeUntil(CLOSER);
        return text === undefined
          ? undefined
          : callNode('comment', parser, opener, { text }, { shows: 'nothing' });
      },
    });
  },
};
