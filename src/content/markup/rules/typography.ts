import { textNode } from '../parser.js';
import type { MarkupRule } from '../rule.js';

// Longer spellings come before their prefixes.
const SYMBOLS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '<->': '↔',
    '->': '→',
    '<-': '←',
    '<=>': '⇔',
    '=>': '⇒',
    '<=': '⇐',
    '>>': '»',
    '<<': '«',
    '---': '—',
    '--': '–',
    '(c)': '©',
    '(tm)': '™',
    '(r)': '®',
    '...': '…',
  }),
);

/** Emoji rather than images, so that the HTML needs no files from anywhere. */
export const SMILEYS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '8-)': '😎',
    '8-O': '😲',
    '8-o': '😲',
    ':-(': '🙁',
    ':-)': '🙂',
    '=)': '😊',
    ':-/': '😕',
    ':-\\': '😕',
    ':-?': '🤔',
    ':-D': '😀',
    ':-P': '😛',
    ':-o': '😮',
    ':-O': '😮',
    ':-x': '🤐',
    ':-X': '🤐',
    ':-|': '😐',
    ';-)': '😉',
    'm(': '🤦',
    '^_^': '😄',
    ':?:': '❓',
    ':!:': '❗',
    LOL: '😂',
    FIXME: '🔧 FIXME',
    DELETEME: '🗑 DELETEME',
  }),
);

function anyOf(spellings: ReadonlyMap<string, string>): string {
  return Array.from(spellings.keys(), (spelling) => spelling.replace(/[\\^$.*+?()|]/g, '\\$&')).join('|');
}

export const symbol: MarkupRule = {
  name: 'symbol',
  reach: 'inline',
  opener: new RegExp(anyOf(SYMBOLS)),
  parse: (parser, opener) => textNode(SYMBOLS.get(opener[0]) ?? opener[0], parser.spanFrom(opener)),
};

export const smiley: MarkupRule = {
  name: 'smiley',
  reach: 'inline',
  opener: new RegExp(`(?<!\\w)(?:${anyOf(SMILEYS)})(?!\\w)`),
  parse: (parser, opener) => ({ type: 'smiley', text: opener[0], ...parser.spanFrom(opener) }),
};

/** `640x480`, but not `0x20`. */
export const times: MarkupRule = {
  name: 'times',
  reach: 'inline',
  opener: /\b([1-9]|\d{2,20})x(\d{1,20})\b/i,
  parse: (parser, opener) => textNode(`${opener[1]}×${opener[2]}`, parser.spanFrom(opener)),
};

const BOUNDARY = /^[ \t\n/#~:+=&%@*\-()[\]{}<>"']?$/;
const PUNCTUATION = /[;,.?!]/;

/** Closes the open quotation, unless there is none or the mark stands at the start of a word. */
export const doubleQuote: MarkupRule = {
  name: 'doubleQuote',
  reach: 'inline',
  opener: /"/,
  parse(parser, opener) {
    const [before, after] = [parser.text.charAt(opener.index - 1), parser.text.charAt(opener.index + 1)];
    const open = parser.page.counters.get('doubleQuote') ?? 0;
    const opens = open === 0 || (BOUNDARY.test(before) && !BOUNDARY.test(after) && !PUNCTUATION.test(after));
    parser.page.counters.set('doubleQuote', open + (opens ? 1 : -1));
    return textNode(opens ? '“' : '”', parser.spanFrom(opener));
  },
};
