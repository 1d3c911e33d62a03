import type { LRUCache } from 'lru-cache';
import { Binary } from '../../../foundation/base/binary.js';
import { type CacheBudget } from '../../../foundation/base/cache-budget.js';
import type { Fault } from '../../../foundation/base/fault.js';
import { isLasting } from '../../../foundation/base/lasting.js';
import type { Steps } from '../../../foundation/base/steps.js';
import { escapeXml } from '../../../foundation/base/xml-text.js';
import { longBody, type LongBody } from '../long-body.js';
import { ByteWriter, type ReplyBytes } from './byte-writer.js';
import { EMPTY_STRING, MemberMarkup } from './member-markup.js';
import { ARRAY, CLOSINGS, INT, OPENINGS, STRING, STRUCT, typeOf } from './types.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const bytesOf = (text: string): Buffer => Buffer.from(text);
const [OPENING_BYTES, CLOSING_BYTES] = [OPENINGS.map(bytesOf), CLOSINGS.map(bytesOf)];
const [RESULT_START, RESULT_END] = [
  `${DECLARATION}<methodResponse><params><param>`,
  '</param></params></methodResponse>\n',
];
const RESULT = [RESULT_START, RESULT_END].map(bytesOf);
const FAULT = [`${DECLARATION}<methodResponse><fault>`, '</fault></methodResponse>\n'].map(bytesOf);
const NOTHING = Buffer.alloc(0);

const MOST_MARKUP_BYTES = 256 * 1024;
const LONG_TEXT = 1024;
const LONGEST_TEXT = 256 * 1024;

/** Writes replies. It caches the tags between members, and whole replies that are one long text or a lasting result. */
export class Encoder {
  private readonly writer = new ByteWriter();
  private memberMarkup = MemberMarkup.root();
  /** A page's text or HTML comes from a cache, so it is the very same string each time and is found at once. */
  private readonly texts: LRUCache<string, Buffer>;

  private readonly lasting = new WeakMap<object, Buffer>();

  constructor(caches: CacheBudget) {
    this.texts = caches.cache('replies', (reply) => 2 * reply.length);
  }

  result(result: unknown): ReplyBytes {
    if (isLasting(result)) {
      const body = this.lasting.get(result) ?? this.document(RESULT, result).take();
      this.lasting.set(result, body);
      return { body };
    }
    const isText = typeof result === 'string' && result.length >= LONG_TEXT && result.length <= LONGEST_TEXT;
    if (!isText) return this.document(RESULT, result).lend();
    let body = this.texts.get(result);
    if (!body) this.texts.set(result, (body = this.document(RESULT, result).take()));
    return { body };
  }

  forgetTexts(): void {
    this.texts.clear();
  }

  /** Exactly two members: Python's client passes a fault's members on as arguments. */
  fault({ code, message }: Fault): Buffer {
    return this.document(FAULT, { faultCode: code, faultString: message }).take();
  }

  private document([start = NOTHING, end = NOTHING]: readonly Buffer[], value: unknown): ByteWriter {
    // The last reply may have failed half-way, as it does when a plugin's result contains itself.
    this.writer.discard();
    this.writer.bytes(start);
    this.value(value);
    this.writer.bytes(end);
    // Callers choose some members' names, such as metadata keys, so the cache could grow without end.
    if (this.memberMarkup.treeSize > MOST_MARKUP_BYTES) this.memberMarkup = MemberMarkup.root();
    return this.writer;
  }

  private value(value: unknown): void {
    const type = typeOf(value);
    this.writer.bytes(OPENING_BYTES[type] ?? NOTHING);
    this.content(type, value);
    this.writer.bytes(CLOSING_BYTES[type] ?? NOTHING);
  }

  private content(type: number, value: unknown): void {
    if (type === STRING)
      this.writer.text(typeof value === 'string' ? value : value instanceof Binary ? value.toJSON() : '');
    else if (type === INT && (value as number) >= 0 && (value as number) < 2 ** 31)
      this.writer.wholeNumber(value as number);
    else if (type === STRUCT) this.struct(value as Record<string, unknown>);
    else if (type === ARRAY) for (const item of value as unknown[]) this.value(item);
    else this.writer.text(scalarText(value as number | boolean | Date | Binary));
  }

  private struct(struct: Record<string, unknown>): void {
    let markup = this.memberMarkup;
    for (const name in struct) {
      const member = struct[name];
      if (member === undefined) continue;
      const type = member === '' ? EMPTY_STRING : typeOf(member);
      markup = markup.next(name, type);
      if (type === EMPTY_STRING) continue;
      this.writer.bytes(markup.opening);
      this.content(type, member);
    }
    this.writer.bytes(markup.closing);
  }
}

export function encodeLong(result: string | Binary): Steps<LongBody> {
  const type = typeOf(result);
  return longBody(
    [RESULT_START + (OPENINGS[type] ?? ''), (CLOSINGS[type] ?? '') + RESULT_END],
    result,
    escapeXml,
  );
}

function scalarText(value: number | boolean | Date | Binary): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (value instanceof Binary) return value.toJSON();
  // In UTC with no zone: a suffix crashes Python's clients.
  if (value instanceof Date) return value.toISOString().slice(0, 19).replaceAll('-', '');
  // The specification allows no exponent.
  return String(value).includes('e')
    ? value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
    : String(value);
}
