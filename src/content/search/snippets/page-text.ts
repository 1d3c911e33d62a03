import { toNfc } from '../../../foundation/base/text.js';
import type { ShownSection } from '../../markup/shown-text.js';
import { withoutInvisibles } from '../analysis/tokenizer.js';
import { mayHaveRareSpellings } from './utf8-encoding.js';

/** Snippets and nearness come from this much of a page. */
const MOST_CHARACTERS = 2 ** 18;
const BLANKS = /[\s\0]{2,}|[^\S ]|\0/g;
const FIRST_BYTE = '#';

/** The stored form of what readers see: a line with the sections' anchors, then a line with the text of each. */
export function packShown(sections: readonly ShownSection[]): string {
  const [anchors, lines]: [string[], string[]] = [[], []];
  let room = MOST_CHARACTERS;
  for (const { anchor, text } of sections) {
    if (room <= 0) break;
    const tidy = toNfc(withoutInvisibles(text.slice(0, room)).toWellFormed())
      .replace(BLANKS, ' ')
      .trim();
    room -= text.length + anchor.length;
    if (!tidy) continue;
    anchors.push(anchor);
    lines.push(tidy);
  }
  return `${FIRST_BYTE}${anchors.join(' ').replace(/[\n\0]/g, '')}\n${lines.join('\n')}`;
}

/** What `packShown` gave, in UTF-8. To decode all of it would cost more than the rest of a search. */
export class PageText {
  /** One character for each byte of the text. */
  readonly raw: string;
  readonly mayHaveRareSpellings: boolean;
  private readonly anchors: string;

  constructor(bytes: Buffer) {
    const textStart = bytes.indexOf('\n') + 1;
    this.anchors = bytes.toString('utf8', FIRST_BYTE.length, textStart - 1);
    this.raw = bytes.toString('latin1', textStart);
    this.mayHaveRareSpellings = mayHaveRareSpellings(this.raw);
  }

  /** The characters that start between two offsets of `raw`. */
  slice(start: number, end: number): string {
    return Buffer.from(this.raw.slice(this.boundaryFrom(start), this.boundaryFrom(end)), 'latin1').toString();
  }

  /** The length of that slice. */
  lengthOf(start: number, end: number): number {
    const { raw } = this;
    let length = 0;
    for (let at = start; at < end; at++) {
      const byte = raw.charCodeAt(at);
      if (byte < 0x80 || byte >= 0xc0) length += byte < 0xf0 ? 1 : 2;
    }
    return length;
  }

  anchorAt(offset: number): string {
    const { raw, anchors } = this;
    let start = 0;
    for (let end = raw.indexOf('\n'); end >= 0 && end < offset; end = raw.indexOf('\n', end + 1))
      start = anchors.indexOf(' ', start) + 1;
    const end = anchors.indexOf(' ', start);
    return anchors.slice(start, end < 0 ? undefined : end);
  }

  private boundaryFrom(offset: number): number {
    let at = Math.max(offset, 0);
    while (at < this.raw.length && (this.raw.charCodeAt(at) & 0xc0) === 0x80) at++;
    return at;
  }
}
