import type { StateInline } from 'markdown-it';
import { hasFileEnding } from './addresses.js';
import { ATTRIBUTES } from './attributes.js';
import { readingOf } from './reading.js';
import { symbolNamed } from './symbols.js';
import { tagAt } from './tags.js';

type InlineRule = (state: StateInline, silent: boolean) => boolean;

const WIKI_LINK = /!?\[\[([^[\]\n]{1,1000})\]\](?!\()/y;
const FOOTNOTE_MARK = /\[\^([^[\]\s]{1,200})\]/y;
const BRACES = /\{\{[^{}\n]{1,2000}\}\}/y;
// Other words between tildes are struck through.
const MACRO = /~~(?:NOTOC|NOCACHE|[A-Z]{2,40}>[^~\n]{0,2000})~~/y;
// Prices and a shell's variables are no formulas: the dollar signs must hug one, and not touch a word outside it.
const MATH = /(?<![\w$])\$(?![\s$])((?:\\[^]|[^$\\`]){1,2000}?)(?<!\s)\$(?![\w$({])/y;
const DISPLAYED_MATH = /\$\$((?:\\[^]|[^$\\`]){1,8000})\$\$/y;
const KEYS =
  /(?<![\w+])\+\+((?:[\w-]{1,30}|"[^"\n]{1,30}")(?:\+(?:[\w-]{1,30}|"[^"\n]{1,30}")){0,7})\+\+(?![\w+])/y;
// An id such as `wiki:book:page` has none.
const SYMBOL = /(?<![\p{L}\p{N}]):([\w+-]{1,80}):(?![\p{L}\p{N}])/uy;
const HASHTAG = /(?<!\S)#(?!\p{N}+(?![\p{L}\p{N}_/-]))([\p{L}\p{N}_][\p{L}\p{M}\p{N}_/-]{0,200})/uy;
const BLOCK_ID = /(?<!\S)\^(?!\d{1,3}$)([a-z\d-]{2,60})$/iy;
const INLINE_NOTE = /\^\[((?:[^[\]]|\[\[[^[\]]{1,300}\]\]|\[[^[\]]{0,300}\]){1,2000})\](?![([])/y;
const MASKED_COMMENT = /%{4,}/y;
const JSX_BLANK = /\{(?:' '|" ")\}/y;
const ANY_ATTRIBUTES = new RegExp(ATTRIBUTES, 'uy');

function matchHere({ src, pos, posMax }: StateInline, sticky: RegExp): RegExpExecArray | undefined {
  sticky.lastIndex = pos;
  const match = sticky.exec(src);
  return match && sticky.lastIndex <= posMax ? match : undefined;
}

function emit(state: StateInline, silent: boolean, type: string, written: string, content = written): true {
  if (!silent) state.push(type, '', 0).content = content;
  state.pos += written.length;
  return true;
}

/** A token of that type, whose content is the pattern's group. */
function simple(type: string, sticky: RegExp): InlineRule {
  return (state, silent) => {
    const [written, content = ''] = matchHere(state, sticky) ?? [];
    return written !== undefined && emit(state, silent, type, written, content);
  };
}

/** For what may not stand in a link's label. It also declines when the library only looks for a label's end. */
function outsideLinks(rule: InlineRule): InlineRule {
  return (state, silent) => !silent && state.linkLevel <= 0 && rule(state, silent);
}

/** `[[id|label]]` and `![[file]]`, unless CommonMark gives the brackets a meaning. */
const wikiLink = outsideLinks((state) => {
  const [written, inside = ''] = matchHere(state, WIKI_LINK) ?? [];
  if (!written || !inside.trim()) return false;
  const isDefined = readingOf(state).addresses.has(state.md.utils.normalizeReference(inside));
  return !isDefined && emit(state, false, 'wiki_link', written);
});

export const footnoteMark = outsideLinks((state) => {
  const [written, name = ''] = matchHere(state, FOOTNOTE_MARK) ?? [];
  if (!written) return false;
  const label = state.md.utils.normalizeReference(name);
  return readingOf(state).footnoteLabels.has(label) && emit(state, false, 'footnote_mark', written, label);
});

/** `{{page>id}}`, `~~REDIRECT>id~~` and their like, where a plugin reads them, and `{{photo.jpg}}`. */
const call = outsideLinks((state) => {
  const [written] = matchHere(state, BRACES) ?? matchHere(state, MACRO) ?? [];
  if (!written) return false;
  const { rules } = readingOf(state);
  const isKnown =
    /^~~NO(?:TOC|CACHE)~~/.test(written) ||
    rules.openers.some((opener) => written.search(opener) === 0) ||
    hasFileEnding(/^\{\{ ?([^\s|?}]*)/.exec(written)?.[1] ?? '', rules);
  return isKnown && emit(state, false, 'call', written);
});

const tag: InlineRule = (state, silent) => {
  const found = tagAt(state.src, state.pos, readingOf(state));
  if (!found || state.pos + found.text.length > state.posMax) return false;
  if (!silent) state.push('tag', '', 0).meta = { tag: found };
  state.pos += found.text.length;
  return true;
};

const symbol: InlineRule = (state, silent) => {
  const [written = '', name] = matchHere(state, SYMBOL) ?? [];
  const shown = name && symbolNamed(name);
  return shown !== undefined && emit(state, silent, 'symbol', written, shown);
};

/** They belong to the markup just before them, or to their block. In a sentence, `{x=1}` is a part of it. */
const attributes: InlineRule = (state, silent) => {
  const { src, pos, pending } = state;
  const [written] = matchHere(state, ANY_ATTRIBUTES) ?? [];
  if (!written) return false;
  const followsMarkup = !pending && /[)\]`*_:>=+]/.test(src.charAt(pos - 1));
  const endsBlock = pos + written.length === src.length && /^\{(?::|\W*[#.])|\sdata-/.test(written);
  return (followsMarkup || endsBlock) && emit(state, silent, 'attributes', written);
};

const hashtag = outsideLinks(simple('hashtag', HASHTAG));

const BY_FIRST_SIGN: Readonly<Partial<Record<string, readonly InlineRule[]>>> = {
  '[': [wikiLink],
  '!': [wikiLink],
  '~': [call],
  '{': [
    tag,
    call,
    attributes,
    (state, silent) =>
      matchHere(state, JSX_BLANK) !== undefined && emit(state, silent, 'symbol', "{' '}", ' '),
  ],
  '<': [tag],
  $: [simple('displayed_math', DISPLAYED_MATH), simple('math', MATH)],
  '+': [simple('keys', KEYS)],
  ':': [symbol],
  '%': [simple('symbol', MASKED_COMMENT)],
  '^': [simple('block_id', BLOCK_ID), outsideLinks(simple('inline_note', INLINE_NOTE))],
  '#': [(state, silent) => readingOf(state).rules.isNote && hashtag(state, silent)],
};

/** They are one rule to the library, so that a plain text costs one look-up at each sign. */
export const addedInlines: InlineRule = (state, silent) =>
  BY_FIRST_SIGN[state.src.charAt(state.pos)]?.some((rule) => rule(state, silent)) ?? false;
