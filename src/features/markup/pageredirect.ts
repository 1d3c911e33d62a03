import type { Custom } from '../../content/markup/nodes.js';
import type { BundledPlugin } from '../../protocol/plugins/feature.js';
import { callNode, indexUnder, referenceTo, takeInside } from './support/calls.js';

const TILDES = /~~/;
const LINE_END = /(?=\n|$)/;

type Redirect = Custom<{ readonly target: string; readonly isExternal: boolean }>;

/** `~~REDIRECT>id~~` and `#REDIRECT id` show where a page went, and put the first in its metadata under `redirect`. */
export const pageredirect: BundledPlugin = {
  name: 'pageredirect',
  alias: 'redirect',
  setup(host) {
    host.addMarkupRule({
      name: 'pageredirect',
      reach: 'inline',
      opener: /~~(?:REDIRECT|GOTO)[ \t]?[>:]|(?<![^\n])#REDIRECT(?:[ \t]|(?=\[\[))/i,
      parse(parser, opener) {
        const inside = takeInside(parser, opener[0].startsWith('#') ? LINE_END : TILDES);
        const written = /^[\s[]*([^\]|]*)/.exec(inside?.text ?? '')?.[1]?.trim();
        if (!inside || !written) return undefined;
        const isExternal = /^https?:\/\//i.test(written);
        // `?10` is a delay in seconds.
        const target = isExternal ? written : written.replace(/\?\d+$/, '');
        const children = isExternal ? [] : referenceTo('page', target, inside);
        return callNode('pageredirect', parser, opener, { target, isExternal }, { children });
      },
      render: ({ data: { target, isExternal }, start, end }: Redirect) => [
        '<div class="noteredirect">This page has moved to ',
        [
          {
            type: 'link',
            kind: isExternal ? 'external' : 'page',
            target,
            label: '',
            children: [],
            start,
            end,
          },
        ],
        '.</div>\n',
      ],
    });

    indexUnder(
      host,
      { rule: 'pageredirect', key: 'redirect', hint: /~~(?:redirect|goto)|#redirect/i, mostNodes: 1 },
      ({ data }: Redirect, page) => {
        if (data.isExternal) return [data.target];
        const [written = '', section] = data.target.split('#');
        const id = host.resolveId(written.replace(/:$/, `:${host.wiki.settings.startPage}`), page);
        return [section ? `${id}#${host.anchorOf(section)}` : id];
      },
    );
  },
};
