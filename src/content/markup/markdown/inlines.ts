import type { Token } from 'markdown-it';
import { splitOnce } from '../../../foundation/base/text.js';
import type { Custom, FormatName, Node, Span } from '../nodes.js';
import type { Locate } from '../offsets.js';
import { type Address, blockAnchor, readUrl, readWikiTarget } from './addresses.js';
import { anchorIn, withAttributes } from './attributes.js';
import { callNode } from './calls.js';
import { nodesAmong, type Sibling, siblingFor } from './components.js';
import { imageNode, linkNode, type Written } from './links.js';
import { type Reading, unlessFull } from './reading.js';
import { keysNode } from './symbols.js';
import { pathInRef, type Tag } from './tags.js';
import { encodeUrl, inlineTokens, markdown, type Placed } from './tokenizer.js';

const FORMATS: Readonly<Partial<Record<string, FormatName>>> = {
  em: 'emphasis',
  strong: 'strong',
  s: 'deleted',
  mark: 'marked',
};

/** The nodes of a paragraph's, a heading's or a cell's content. */
export function readInlines(content: string, locate: Locate, reading: Reading): Node[] {
  if (!content) return [];
  return unlessFull(
    () => new Inlines(content, locate, reading).read(),
    () => [{ type: 'text', text: content, start: locate(0), end: locate(content.length) }],
  );
}

/** Where the destination stands that begins at `from`, or after blanks. */
export function destinationAt(text: string, from: number): Span {
  let start = from;
  while (/[ \t\n]/.test(text[start] ?? '')) start++;
  const { ok, pos } = markdown.helpers.parseLinkDestination(text, start, text.length);
  if (!ok) return { start, end: start };
  const ref = pathInRef(text.slice(start, pos).replace(/(?<=\}\})[^{}]*$/, ''));
  if (ref) return { start: start + ref.at, end: start + ref.at + ref.path.length };
  return text[start] === '<' ? { start: start + 1, end: pos - 1 } : { start, end: pos };
}

class Inlines {
  private readonly open: { readonly token: Placed; readonly parts: Sibling[] }[] = [];
  private parts: Sibling[] = [];
  private linkDepth = 0;

  constructor(
    private readonly content: string,
    private readonly locate: Locate,
    private readonly reading: Reading,
  ) {}

  read(): Node[] {
    let run: Span | undefined;
    for (const token of inlineTokens(this.content, this.reading)) {
      if (token.type === 'text' && this.open.at(-1)?.token.info !== 'auto') {
        // An address may hold `_`, at which the library splits text.
        if (token.content && run?.end === token.start) run.end += token.content.length;
        else if (token.content)
          run = (this.addRun(run), { start: token.start, end: token.start + token.content.length });
        continue;
      }
      this.addRun(run);
      run = undefined;
      if (token.nesting > 0) this.enter(token);
      else if (token.nesting < 0) this.leave(token);
      else if (token.type === 'attributes') this.applyAttributes(token);
      else this.add(this.leaf(token));
    }
    this.addRun(run);
    return nodesAmong(this.parts, this.reading);
  }

  private enter(token: Placed): void {
    this.open.push({ token, parts: this.parts });
    this.parts = [];
    if (token.type === 'link_open') this.linkDepth++;
  }

  private leave(closer: Placed): void {
    const { token, parts = [] } = this.open.pop() ?? {};
    const children = nodesAmong(this.parts, this.reading);
    this.parts = parts;
    const format = FORMATS[closer.tag];
    if (token && format) {
      // Of the two marks that make text strong, the inner one is the token.
      const start = token.start - Number(format === 'strong');
      this.add({
        type: 'format',
        format,
        children,
        ...this.span(start, closer.start + closer.markup.length),
      });
    } else if (token) {
      this.linkDepth--;
      const url = urlOf(token, 'href');
      if (url === undefined) for (const child of children) this.add(child);
      else this.add(this.link(token, url, closer, children));
    }
  }

  private applyAttributes({ content, start, end }: Placed): void {
    const last = this.parts.at(-1);
    if (last?.type === 'media') this.parts.splice(-1, 1, withAttributes(last, content));
    else if (last?.type === 'text' && end === this.content.length) last.text = last.text.trimEnd();
    const anchor = anchorIn(content, this.span(start, end), this.reading);
    if (anchor) this.add(anchor);
  }

  private link(token: Placed, url: string, closer: Placed, content: Node[]): Node {
    if (!this.mayFollow(token, url)) return this.reading.asText(this.span(token.start, closer.end));
    if (token.info !== 'auto')
      return linkNode(
        this.address(url),
        content,
        this.written(token, closer.start, closer.end),
        this.reading,
      );
    // The library notices a bare address only after its scheme.
    const span = this.span(token.start - (token.markup === 'linkify' ? url.indexOf(':') : 0), closer.end);
    return this.autolink(url, content[0]?.type === 'text' ? content[0].text : url, span);
  }

  private autolink(url: string, label: string, span: Span): Node {
    const isMail = /^mailto:/i.test(url);
    const [kind, target] = isMail
      ? (['email', url.slice(7)] as const)
      : (['external', encodeUrl(url)] as const);
    return { type: 'link', kind, target, label, children: [], ...span };
  }

  private leaf(token: Placed): Sibling {
    const { content, start, end } = token;
    const span = this.span(start, end);
    switch (token.type) {
      case 'softbreak':
        return this.reading.rules.isNote
          ? { type: 'lineBreak', ...span }
          : { type: 'text', text: '\n', ...span };
      case 'hardbreak':
        return { type: 'lineBreak', ...span };
      case 'code_inline':
        return {
          type: 'format',
          format: 'monospace',
          children: [{ type: 'text', text: content, ...span }],
          ...span,
        };
      case 'html_inline':
        if (/^<\/?a[\s>]/i.test(content)) this.linkDepth += content[1] === '/' ? -1 : 1;
        return { type: 'html', text: content, locate: (offset) => this.locate(start + offset) };
      case 'image': {
        const url = urlOf(token, 'src');
        if (url === undefined) return { type: 'text', text: altText(token), ...span };
        if (!this.mayFollow(token, url)) return this.reading.asText(span);
        const written = this.written(token, start + 2 + content.length, end);
        return imageNode(this.address(url, true), altText(token), written, this.reading);
      }
      case 'wiki_link':
        return this.wikiLink(token);
      case 'footnote_mark':
        return { type: 'footnote', children: [{ type: 'text', text: content, ...span }], ...span };
      case 'inline_note':
        return this.inlineNote(token);
      case 'math':
      case 'displayed_math':
        return { type: 'math', tex: content, block: token.type !== 'math', ...span };
      case 'keys':
        return keysNode(content, span);
      case 'hashtag':
        return { type: 'hashtag', name: content, ...span };
      case 'block_id':
        return { type: 'anchor', id: blockAnchor(content), ...span };
      case 'tag':
        return siblingFor(token.meta?.tag as Tag, (offset) => this.locate(start + offset));
      case 'call':
        return callNode(content, { type: 'text', text: content, ...span });
      default:
        return { type: 'text', text: content, ...span };
    }
  }

  /** It is defined under a label that no page can write. */
  private inlineNote({ content, start, end }: Placed): Node {
    const [span, { footnotes }] = [this.span(start, end), this.reading];
    const children = readInlines(content, (offset) => this.locate(start + 2 + offset), this.reading);
    const label = ` ${footnotes.size}`;
    footnotes.set(label, { children, ...span });
    return { type: 'footnote', children: [{ type: 'text', text: label, ...span }], ...span };
  }

  private wikiLink({ content, start, end }: Placed): Node | Custom {
    const { reading } = this;
    const inner = content.indexOf('[') + 2;
    const [padded, label = ''] = splitOnce(content.slice(inner, -2), '|');
    // A bar is escaped in a table, and editors do that elsewhere too.
    const target = padded.replace(/\\$/, '').trim();
    const to = readWikiTarget(target, reading.rules);
    const at = start + inner + padded.indexOf(target);
    const written = { ...this.span(start, end), address: this.span(at, at + target.length) };
    if (content.startsWith('!') && to.kind !== 'page') {
      const isSize = /^\d+(?:x\d+)?$/.test(label);
      return imageNode(isSize ? { ...to, options: label } : to, isSize ? '' : label, written, reading);
    }
    // A block's id means nothing to a reader.
    const wording = label || (target.includes('#^') ? target.replace(/#\^.*/s, '').replace(/.*\//s, '') : '');
    const words: Node[] = wording ? [{ type: 'text', text: wording, ...this.span(start, end) }] : [];
    const link = linkNode(to, words, written, reading);
    return content.startsWith('!') ? callNode(`{{page>${to.target.replaceAll('&', ' ')}}}`, link) : link;
  }

  private mayFollow(token: Placed, url: string): boolean {
    const isReference = token.meta?.label !== undefined;
    return !isReference || this.reading.mayCopy(url.length + String(token.attrGet('title') ?? '').length);
  }

  private address(url: string, isImage = false): Address {
    const to = readUrl(url, this.reading.rules, isImage);
    return to.kind === 'external' ? { ...to, target: encodeUrl(to.target) } : to;
  }

  private written(token: Placed, labelEnd: number, end: number): Written {
    const label = token.meta?.label as string | undefined;
    const own = label === undefined ? destinationAt(this.content, labelEnd + 2) : undefined;
    return {
      ...this.span(token.start, end),
      address: own ? this.span(own.start, own.end) : this.reading.addresses.get(label ?? ''),
      tooltip: token.attrGet('title')?.toString(),
    };
  }

  /** Plain text, in which `www.` names and mail addresses become links. */
  private addRun(run: Span | undefined): void {
    if (!run) return;
    const text = this.content.slice(run.start, run.end);
    const addText = (from: number, to: number): void => this.addWords(run.start + from, run.start + to);
    let done = 0;
    if (this.linkDepth <= 0 && /www\.|@/i.test(text)) {
      this.reading.spend(text.length / 4);
      for (const { index, lastIndex, url, raw, schema } of markdown.linkify.match(text) ?? []) {
        if (schema !== 'mailto:' && !/^www\./i.test(raw)) continue;
        this.reading.take(2);
        addText(done, index);
        this.add(this.autolink(url, raw, this.span(run.start + index, run.start + (done = lastIndex))));
      }
    }
    addText(done, text.length);
  }

  /** Those that are abbreviations say what they stand for. */
  private addWords(start: number, end: number): void {
    const { content, reading } = this;
    if (reading.abbreviations.size === 0)
      return this.add({ type: 'text', text: content.slice(start, end), ...this.span(start, end) });
    const text = (from: number, to: number): Node => ({
      type: 'text',
      text: content.slice(from, to),
      ...this.span(from, to),
    });
    let done = start;
    for (const { 0: word, index } of content.slice(start, end).matchAll(/[\p{L}\p{N}]+/gu)) {
      const title = reading.abbreviations.get(word);
      if (!title || !reading.mayCopy(title.length)) continue;
      reading.take(3);
      const [from, to] = [start + index, start + index + word.length];
      this.add(text(done, from));
      this.add({
        type: 'element',
        tag: 'abbr',
        attributes: { title },
        children: [text(from, (done = to))],
        ...this.span(from, to),
      });
    }
    this.add(text(done, end));
  }

  private add(part: Sibling): void {
    const last = this.parts.at(-1);
    if (part.type !== 'text' || (last?.type !== 'text' && part.text)) this.parts.push(part);
    else if (last?.type === 'text') Object.assign(last, { text: last.text + part.text, end: part.end });
  }

  private span(start: number, end: number): Span {
    return { start: this.locate(start), end: this.locate(end) };
  }
}

/** Undefined if it takes a site's code to tell. */
function urlOf(token: Placed, attribute: string): string | undefined {
  const url = String(token.attrGet(attribute));
  if (!url.includes('{{') || token.info === 'auto') return url;
  const end = url.indexOf('}}') + 2;
  const ref = pathInRef(url.slice(0, end));
  return ref && ref.path + url.slice(end);
}

function altText({ children }: Token): string {
  const textOf = (token: Token): string =>
    token.type === 'image' ? altText(token) : token.type.endsWith('break') ? '\n' : token.content;
  return (children ?? []).map(textOf).join('');
}
