import { splitOnce } from '../../../foundation/base/text.js';
import type { Alignment, Node, Span } from '../nodes.js';
import type { Locate } from '../offsets.js';
import { anchorIn } from './attributes.js';
import { calloutNodes, fencedHeader, type Header, headerInQuote } from './callouts.js';
import { codeNode } from './code-blocks.js';
import { nodesAmong, type Sibling, siblingFor } from './components.js';
import { sectionNode } from './headings.js';
import { destinationAt, readInlines } from './inlines.js';
import { isShown } from './raw-html.js';
import type { Reading } from './reading.js';
import { locateCell, locateHeading, locateLines } from './source-map.js';
import { type Tag, withoutCode } from './tags.js';
import { blockTokens, markdown, type Placed } from './tokenizer.js';

const TASK = /^\[([ xX])\](?:[ \t\n]+|$)/;
/** In a vault, any sign ticks a box. */
const TASK_IN_NOTE = /^\[([^\]\d])\](?:[ \t\n]+|$)/;
/** What needs no paragraph around it, though it was written in a line. */
const STANDS_ALONE = new Set(['anchor', 'quote', 'tabs', 'code']);

// The bar of `[[id|label]]` must not end a table's cell. It hides as NUL, which no text has by now.
const BAR_IN_LINK = /(\[\[[^[\]|`\n]{0,300}[^[\]|`\s\\])\|(?=[^[\]|`\n]{1,300}\]\])/g;
const unmasked = (text: string): string => (text.includes('\0') ? text.replaceAll('\0', '|') : text);

interface Container {
  readonly token: Placed;
  readonly parts: Sibling[];
  /** Set for a task. */
  checked?: boolean;
  /** Set for a callout or a tab. */
  header?: Header | undefined;
  title?: Node[] | undefined;
}

/** The blocks of `text`, which may be the page with its front matter blanked out, or cut short. */
export function readBlocks(text: string, reading: Reading): Node[] {
  return new Blocks(text.replace(BAR_IN_LINK, '$1\0'), reading).read();
}

class Blocks {
  private readonly open: Container[] = [];
  private readonly top: Sibling[] = [];
  /** The end of what has been read. */
  private position = 0;
  private listLevel = 0;

  constructor(
    private readonly text: string,
    private readonly reading: Reading,
  ) {}

  read(): Node[] {
    const { reading } = this;
    const { tokens, isWhole } = blockTokens(this.text, reading);
    for (const token of tokens) this.noteDefinition(token);
    reading.nodesLeft += tokens.filter(({ type }) => type === 'inline').length;
    for (const token of tokens) {
      if (token.tag === 'thead' || token.tag === 'tbody') continue;
      if (token.nesting > 0) this.enter(token);
      else if (token.nesting < 0) this.leave();
      else this.addLeaf(token);
    }
    while (this.open.length > 0) this.leave();

    const blocks = nodesAmong(this.top, reading).filter(isShown);
    if (isWhole && this.text.length === reading.text.length) return blocks;
    const start = Math.max(isWhole ? this.text.length : this.position, this.text.search(/\S|$/));
    const rest = { start, end: reading.text.length };
    return [...blocks, { type: 'paragraph', children: [reading.asText(rest)], ...rest }];
  }

  /** A definition holds for the whole page, so all are known before any link is read. */
  private noteDefinition({ type, meta, content, start, end }: Placed): void {
    const { reading, text } = this;
    const label = String(meta?.label);
    if (type === 'footnote_reference_open')
      reading.footnoteLabels.add(markdown.utils.normalizeReference(label));
    if (type === 'abbreviation') {
      const [word, meaning = ''] = splitOnce(content, ']:');
      reading.abbreviations.set(word, meaning.trim());
    }
    if (type !== 'reference_definition' || reading.addresses.has(label)) return;
    // The address may be on the next line, after the marks of a quote.
    const [opening = ''] = /^(?:\\.|[^\\\]])*\]:[ \t]*(?:\n[ \t>]*)?/s.exec(text.slice(start, end)) ?? [];
    reading.addresses.set(label, destinationAt(text, start + opening.length));
    const defined = reading.references?.[label];
    if (defined) Object.assign(defined, { href: unmasked(defined.href), title: unmasked(defined.title) });
  }

  private enter(token: Placed): void {
    const container: Container = { token, parts: [] };
    this.open.push(container);
    const header = token.type.startsWith('container_')
      ? fencedHeader(token.markup + token.info)
      : (token.meta?.header as Header | undefined);
    if (header) {
      const line = this.text.slice(token.start, token.start + 1000);
      this.setHeader(container, header, line, (offset) => token.start + offset);
    }
    if (token.map) this.position = token.start;
    if (token.type.endsWith('list_open')) this.listLevel++;
  }

  /** `written` begins with the line that the header is from. */
  private setHeader(container: Container, header: Header, written: string, locate: Locate): void {
    const { title } = header;
    container.header = header;
    if (title === undefined) return;
    const at = splitOnce(written, '\n')[0].lastIndexOf(title);
    container.title = readInlines(unmasked(title), (offset) => locate(at + offset), this.reading);
  }

  private addLeaf(token: Placed): void {
    const container = this.open.at(-1);
    if (token.type === 'inline') {
      if (container) this.addInlines(container, token.content);
      return;
    }
    this.position = token.end;
    const leaf = this.leafFor(token);
    if (leaf) (container?.parts ?? this.top).push(leaf);
  }

  private leafFor(token: Placed): Sibling | undefined {
    const { reading } = this;
    const [content, span] = [unmasked(token.content), { start: token.start, end: token.end }];
    switch (token.type) {
      case 'hr':
        return { type: 'horizontalRule', ...span };
      case 'plain_line':
        return { type: 'paragraph', children: [reading.asText(span)], ...span };
      case 'html_block':
        return {
          type: 'html',
          text: withoutCode(content),
          locate: locateLines(token.content, this.text, token),
        };
      case 'fence':
      case 'code_block':
        return codeNode(token, unmasked(token.info), content, reading);
      case 'math':
        return { type: 'math', tex: content.trim(), block: true, ...span };
      case 'attributes':
        return anchorIn(content, span, reading);
      case 'tag':
        return siblingFor(token.meta?.tag as Tag, (offset) => Number(token.meta?.at) + offset);
      case 'snippet':
        // The file is a part of the site's source, so all that can be shown is where to find it.
        return { type: 'code', kind: 'indented', language: '', filename: '', text: content, ...span };
      default:
        return undefined;
    }
  }

  private addInlines({ token, parts }: Container, content: string): void {
    const locate = this.locatorFor(token, content);
    const outer = this.open.at(-2);
    const isFirst =
      token.type === 'paragraph_open' &&
      outer?.parts.length === 0 &&
      outer.checked === undefined &&
      !outer.header;
    const skipped = isFirst ? this.takeMark(outer, content, locate) : 0;
    for (const node of readInlines(
      unmasked(content.slice(skipped)),
      (offset) => locate(offset + skipped),
      this.reading,
    ))
      parts.push(node);
  }

  /** Gives the length of a task's box or a callout's header, if the container's first paragraph begins with one. */
  private takeMark(container: Container, content: string, locate: Locate): number {
    const { type } = container.token;
    const header = type === 'blockquote_open' ? headerInQuote(content) : undefined;
    if (header) this.setHeader(container, header, content, locate);
    const task = this.reading.rules.isNote ? TASK_IN_NOTE : TASK;
    const [box = '', sign] = (type === 'list_item_open' && task.exec(content)) || [];
    if (sign) container.checked = sign !== ' ';
    return header?.length ?? box.length;
  }

  private locatorFor(token: Placed, content: string): Locate {
    if (token.type === 'heading_open' && token.markup.startsWith('#'))
      return locateHeading(content, this.text, token.start, token.markup.length);
    if (token.map) return locateLines(content, this.text, token);
    const locate = locateCell(content, this.text, this.position);
    token.start = locate(0);
    this.position = token.end = locate(content.length);
    return locate;
  }

  private leave(): void {
    const container = this.open.pop();
    if (!container) return;
    const { token } = container;
    const children = nodesAmong(container.parts, this.reading);
    // The library has not yet noted the end of a container that the limit cut short.
    if (token.map) this.position = token.end = Math.max(token.end, this.position);
    if (token.type.endsWith('list_open')) this.listLevel--;
    const parts = this.open.at(-1)?.parts ?? this.top;
    for (const node of this.nodesFor(container, children)) parts.push(node);
  }

  private nodesFor({ token, checked, header, title }: Container, children: Node[]): Node[] {
    const span: Span = { start: token.start, end: token.end };
    if (header) return calloutNodes(header, title, children, span);
    switch (token.type) {
      case 'paragraph_open':
        if (token.hidden) return children;
        return children.every((child) => STANDS_ALONE.has(child.type) || isBlank(child))
          ? // A tab on a line of its own belongs with those around it.
            children.flatMap((child) =>
              child.type === 'tabs' ? child.children : isBlank(child) ? [] : child,
            )
          : [{ type: 'paragraph', children, ...span }];
      case 'heading_open':
        return [sectionNode(Number(token.tag.slice(1)), children, span)];
      case 'blockquote_open':
        return [{ type: 'quote', children, ...span }];
      case 'dl_open':
      case 'dt_open':
      case 'dd_open':
        return [{ type: 'element', tag: token.tag, attributes: {}, children, ...span }];
      case 'bullet_list_open':
      case 'ordered_list_open': {
        const first = token.attrGet('start');
        const numbered = first === null ? {} : { firstNumber: Number(first) };
        return [
          { type: 'list', ordered: token.tag === 'ol', ...numbered, children: children as never, ...span },
        ];
      }
      case 'list_item_open':
        return [
          {
            type: 'listItem',
            level: this.listLevel,
            ...(checked !== undefined && { checked }),
            children,
            ...span,
          },
        ];
      case 'table_open':
        return [{ type: 'table', headerRows: 1, children: children as never, ...span }];
      case 'tr_open':
        return [{ type: 'tableRow', children: children as never, ...span }];
      case 'th_open':
      case 'td_open': {
        const align = token.attrGet('style')?.toString().slice('text-align:'.length) as Alignment | undefined;
        return [
          { type: 'tableCell', header: token.tag === 'th', align, colspan: 1, rowspan: 1, children, ...span },
        ];
      }
      default:
        this.defineFootnote(String(token.meta?.label), children);
        return [];
    }
  }

  private defineFootnote(name: string, blocks: Node[]): void {
    const { footnotes } = this.reading;
    const label = markdown.utils.normalizeReference(name);
    const [first] = blocks;
    const children = blocks.length === 1 && first?.type === 'paragraph' ? first.children : blocks;
    if (!footnotes.has(label))
      footnotes.set(label, { children, start: first?.start ?? 0, end: blocks.at(-1)?.end ?? 0 });
  }
}

/** A space that is written as an entity is meant to show. */
function isBlank(node: Node): boolean {
  return node.type === 'lineBreak' || (node.type === 'text' && /^[ \n]*$/.test(node.text));
}
