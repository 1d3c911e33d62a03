import MarkdownIt, { type Env, type StateBlock, type StateInline, type Token } from 'markdown-it';
import container from 'markdown-it-container';
import definitionLists from 'markdown-it-deflist';
import footnotes from 'markdown-it-footnote';
import marks from 'markdown-it-mark';
import type { Span } from '../nodes.js';
import { addedBlocks } from './block-rules.js';
import { fencedHeader } from './callouts.js';
import { addedInlines, footnoteMark } from './inline-rules.js';
import { type Reading, readingOf, unlessFull } from './reading.js';
import { tagLine } from './tag-lines.js';

// markdown-it knows only the lines of a block, and nothing of where an inline token stands. Its two states are
// extended here to note offsets, and to count tokens against the page's limit.

/** A block's offsets are in the page, and an inline token's in its block's content. */
export type Placed = Token & Span;

/** The library drops what is nested deeper than its limit, so blocks become text a little before that. */
const LIBRARY_NESTING = 100;
const DEEPEST_BLOCK = LIBRARY_NESTING - 4;

/** The library's own constructor defines each field by its name, which takes a tenth of the time of rendering. */
function newToken(type: string, tag: string, nesting: Token['nesting'], level: number): Placed {
  return {
    __proto__: MarkdownIt.Token.prototype,
    type,
    tag,
    nesting,
    level,
    map: null,
    children: null,
    attrs: null,
    meta: null,
    content: '',
    markup: '',
    info: '',
    block: false,
    hidden: false,
    start: undefined,
    end: undefined,
  } as unknown as Placed;
}

class BlockState extends MarkdownIt.StateBlock {
  readonly unplaced: Token[] = [];

  override push(type: string, tag: string, nesting: Token['nesting']): Token {
    if (nesting >= 0) readingOf(this).take(1);
    const token = newToken(type, tag, nesting, this.level + Math.min(nesting, 0));
    token.block = true;
    this.level += nesting;
    this.tokens.push(token);
    this.unplaced.push(token);
    return token;
  }

  /** Call it before the container ends: until then, its lines are marked as starting after its own marks. */
  placeFrom(count: number): void {
    for (const token of this.unplaced.splice(count) as Placed[]) {
      if (!token.map) continue;
      const [first, next] = token.map;
      let last = Math.max(next - 1, first);
      while (last > first && this.isEmpty(last)) last--;
      token.start = (this.bMarks[first] ?? 0) + (this.tShift[first] ?? 0);
      token.end = this.eMarks[last] ?? 0;
    }
  }
}

class InlineState extends MarkdownIt.StateInline {
  private pendingStart = 0;
  private nextStart = 0;
  /** The last token, until it is known where it ends. */
  private unended: Placed | undefined;

  /** Called each time before the rules are tried. */
  arrive(): void {
    this.endLast(this.pos);
    this.nextStart = this.pos;
    if (!this.pending) this.pendingStart = this.pos;
  }

  override pushPending(): Token {
    readingOf(this).take(1);
    const token = newToken('text', '', 0, this.pendingLevel);
    token.content = this.pending;
    this.pending = '';
    this.tokens.push(token);
    token.start = this.pendingStart;
    token.end = token.start + token.content.length;
    return token;
  }

  override push(type: string, tag: string, nesting: Token['nesting']): Token {
    readingOf(this).take(Number(nesting >= 0));
    // A run of `*` or `~` is several tokens of one rule.
    const start =
      this.unended?.type === 'text' && type === 'text'
        ? this.unended.start + this.unended.content.length
        : this.nextStart;
    this.endLast(nesting < 0 ? this.posMax : start);
    const token = super.push(type, tag, nesting) as Placed;
    token.start = nesting < 0 ? this.posMax : start;
    token.end = this.src.length;
    return (this.unended = token);
  }

  private endLast(end: number): void {
    if (this.unended) this.unended.end = end;
    this.unended = undefined;
  }
}

function arrive(state: StateInline, silent: boolean): boolean {
  readingOf(state).take(0);
  if (!silent && state instanceof InlineState) state.arrive();
  return false;
}

function tooDeep(state: StateBlock, line: number): boolean {
  if (state.level < Math.min(readingOf(state).rules.maxNesting, DEEPEST_BLOCK)) return false;
  state.line = line + 1;
  state.push('plain_line', '', 0).map = [line, state.line];
  return true;
}

export const markdown = new MarkdownIt({ html: true, linkify: true, maxNesting: LIBRARY_NESTING })
  .use(footnotes)
  .use(definitionLists)
  .use(marks)
  // Text is joined later, when its offsets have been read.
  .disable(['footnote_inline', 'fragments_join']);
markdown.linkify.set({ fuzzyLink: true });
// Addresses are judged when they are rendered, and those inside the wiki must stay as written.
markdown.validateLink = () => true;
markdown.normalizeLink = (url) => url;

// A template in an address has blanks, at which CommonMark would give up on the link.
const TEMPLATED = /(?:[^\s(){}<>]{0,500}\{\{[^{}\n]{1,500}\}\}){1,4}[^\s()]{0,500}/y;
const { parseLinkDestination } = markdown.helpers;
markdown.helpers.parseLinkDestination = (text, start, end) => {
  TEMPLATED.lastIndex = start;
  const [str] = TEMPLATED.exec(text) ?? [];
  return str && start + str.length <= end
    ? { ok: true, pos: start + str.length, str }
    : parseLinkDestination(text, start, end);
};

const MAY_END_OTHERS = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };

markdown.block.State = BlockState;
markdown.block.ruler.before('table', 'too_deep', tooDeep);
markdown.block.ruler.before('table', 'tag_line', tagLine, MAY_END_OTHERS);
markdown.block.ruler.before('table', 'added', addedBlocks, MAY_END_OTHERS);
for (const marker of ':/')
  container(markdown, marker, {
    marker,
    validate: (rest, opening) => fencedHeader(opening + rest) !== undefined,
  });
const tokenizeBlocks = markdown.block.tokenize.bind(markdown.block);
markdown.block.tokenize = (state, first, next) => {
  if (!(state instanceof BlockState))
    throw new TypeError('The library did not make the state that it was given');
  const { length } = state.unplaced;
  try {
    tokenizeBlocks(state, first, next);
  } finally {
    state.placeFrom(length);
  }
};

markdown.inline.State = InlineState;
markdown.inline.ruler.before('text', 'arrive', arrive);
markdown.inline.ruler.before('strikethrough', 'added', addedInlines);
markdown.inline.ruler.at('footnote_ref', footnoteMark);

const BLOCK_ENDS = /^(?:(?:tr|paragraph|heading)_close|fence|code_block|hr|html_block|plain_line|math|tag)$/;

/** If the tree fills up, the tokens end with the last whole block or row, and leave its containers open. */
export function blockTokens(text: string, reading: Reading): { tokens: Placed[]; isWhole: boolean } {
  const tokens: Placed[] = [];
  const isWhole = unlessFull(
    () => (markdown.block.parse(text, markdown, reading as unknown as Env, tokens), true),
    () => false,
  );
  if (!isWhole) tokens.length = tokens.findLastIndex(({ type }) => BLOCK_ENDS.test(type)) + 1;
  return { tokens, isWhole };
}

export function inlineTokens(content: string, reading: Reading): Placed[] {
  const tokens: Placed[] = [];
  markdown.inline.parse(content, markdown, reading as unknown as Env, tokens);
  return tokens;
}

export function encodeUrl(url: string): string {
  return MarkdownIt.prototype.normalizeLink(url);
}
