import { trimCharacters } from '../../../foundation/base/text.js';
import type { Link, Span } from '../nodes.js';
import type { MarkupRule } from '../rule.js';

/** The only schemes that become links, which keeps `javascript:` and its kind out. */
export const SCHEMES = 'https?|telnet|gopher|wais|ftp|ed2k|irc|ldap';

export const EMAIL = /[\w.!#$%&'*+/=?^`{|}~-]{1,64}@(?:[a-z\d][a-z\d-]{0,62}\.){1,8}[a-z]{2,63}/;

const URL_CHARACTERS = /[\w/#~:.?+=&%@!\-[\];,]+/y;

export const bareUrl: MarkupRule = {
  name: 'bareUrl',
  reach: 'inline',
  opener: new RegExp(`\\b(?:(${SCHEMES})://|(?<![/\\\\])(www|ftp)\\.(?=[\\w-]{1,63}\\.[\\w.-]{2}))`, 'i'),
  parse(parser, opener) {
    // Punctuation at the end belongs to the sentence.
    const written = trimCharacters(opener[0] + (parser.take(URL_CHARACTERS) ?? ''), '.:?-;,');
    if (written.length <= opener[0].length) return undefined;
    parser.position = opener.index + written.length;
    const span = parser.spanFrom(opener);
    if (opener[1]) return bare('external', written, span);
    const scheme = opener[2]?.toLowerCase() === 'ftp' ? 'ftp' : 'http';
    return { ...bare('external', `${scheme}://${written}`, span), label: written };
  },
};

export const bareEmail: MarkupRule = {
  name: 'bareEmail',
  reach: 'inline',
  opener: new RegExp(`<(${EMAIL.source})>`, 'i'),
  parse: (parser, opener) => bare('email', opener[1] ?? '', parser.spanFrom(opener)),
};

export const bareShare: MarkupRule = {
  name: 'bareShare',
  reach: 'inline',
  opener: /\\\\\w{1,63}(?:\\[\w$-]{1,255}){1,32}/,
  parse: (parser, opener) => bare('share', opener[0], parser.spanFrom(opener)),
};

function bare(kind: Link['kind'], target: string, span: Span): Link {
  return { type: 'link', kind, target, label: '', children: [], ...span };
}
