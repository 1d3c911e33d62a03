import type { Custom } from '../../content/markup/nodes.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';
import { addAddressRule } from './support/address.js';
import { callNode, takeInside } from './support/calls.js';

const TILDES = /~~/;
const CLEARING = ['CL', 'CLEAR', 'CLEARFIX', 'CLEARFLOAT'];
// Other words between tildes may be someone's idea of striking through, and stay.
const NOT_IN_CAPITALS = 'Title|socialite|tagcloud|bootswatch|codedoc|stars';
const WITH_A_BLANK = 'TOC|NOTOC|INLINETOC|META|DISCUSSION|HEADLINE|AUTHORS|DIR|REFNOTES|SEARCHPATTERN';

/** Hides macros such as `~~DISCUSSION~~`, which steer a part of DokuWiki that is not here. A feed becomes a link. */
export const macros: Plugin = {
  name: 'macros',
  setup(host) {
    host.addMarkupRule(
      {
        name: 'macro',
        reach: 'inline',
        // A redirect that nothing handles must show, or its page would be empty.
        opener: new RegExp(
          `~~(?!REDIRECT|GOTO)(?:([A-Z][A-Z\\d_-]{1,40}|${NOT_IN_CAPITALS})(?=~~|[:>|=#?(])|(${WITH_A_BLANK})(?=\\s))`,
        ),
        parse(parser, opener) {
          const name = opener[1] ?? opener[2] ?? '';
          const text = takeInside(parser, TILDES)?.text;
          if (text === undefined) return undefined;
          return callNode(
            'macro',
            parser,
            opener,
            { name, text },
            { shows: CLEARING.includes(name) ? 'block' : 'nothing' },
          );
        },
        render: ({ block }: Custom) => (block ? '<div class="clearer"></div>\n' : ''),
      },
      { after: 'directive' },
    );
    addAddressRule(host, 'rss');
  },
};
