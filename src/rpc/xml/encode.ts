import { LRUCache } from 'lru-cache';
import { Binary } from '../../base/binary.js';
import type { Fault } from '../../base/fault.js';
import { escapeXml } from '../../base/xml-text.js';
import { ByteWriter, type ReplyBytes } from './byte-writer.js';

/** Always typed, and never `<nil/>` or `<i8>`, which older clients cannot read. */
const TYPES = [
  'string',
  'int',
  'double',
  'boolean',
  'dateTime.iso8601',
  'base64',
  'array',
  'struct',
] as const;
const [STRING, INT, DOUBLE, BOOLEAN, DATE, BASE64, ARRAY, STRUCT] = [0, 1, 2, 3, 4, 5, 6, 7];

const OPENINGS = TYPES.map((type) => `<value><${type}>${type === 'array' ? '<data>' : ''}`);
const CLOSINGS = TYPES.map((type) => `${type === 'array' ? '</data>' : ''}</${type}></value>`);
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const bytesOf = (text: string): Buffer => Buffer.from(text);
const [OPENING_BYTES, CLOSING_BYTES] = [OPENINGS.map(bytesOf), CLOSINGS.map(bytesOf)];
const LAST_MEMBER_BYTES = CLOSINGS.map((closing) => bytesOf(`${closing}</member>`));
const RESULT = [`${DECLARATION}<methodResponse><params><param>`, '</param></params></methodResponse>\n'].map(
  bytesOf,
);
const FAULT = [`${DECLARATION}<methodResponse><fault>`, '</fault></methodResponse>\n'].map(bytesOf);
const NOTHING = Buffer.alloc(0);

const NO_MEMBER = TYPES.length;
const MAX_KNOWN_NAMES = 1000;
const LONG_TEXT = 1024;
const LONGEST_TEXT = 256 * 1024;

/** Writes replies. It remembers the markup between members, and the replies that are one long text. */
export class Encoder {
  private readonly writer = new ByteWriter();
  /** By a member's name, then by the type of the member before it and its own. */
  private readonly joints = new Map<string, (Buffer | undefined)[]>();
  /** A page's text or HTML comes from a cache, so it is the very same string each time and is found at once. */
  private readonly texts: LRUCache<string, Buffer>;

  constructor(cacheBytes: number) {
    this.texts = new LRUCache({ maxSize: cacheBytes, sizeCalculation: (reply) => 2 * reply.length });
  }

  result(result: unknown): ReplyBytes {
    const isText = typeof result === 'string' && result.length >= LONG_TEXT && result.length <= LONGEST_TEXT;
    if (!isText) return this.document(RESULT, result).lend();
    let body = this.texts.get(result);
    if (!body) this.texts.set(result, (body = this.document(RESULT, result).take()));
    return { body };
  }

  /** Exactly two members: Python's client passes a fault's members on as arguments. */
  fault({ code, message }: Fault): Buffer {
    return this.document(FAULT, { faultCode: code, faultString: message }).take();
  }

  private document([start = NOTHING, end = NOTHING]: readonly Buffer[], value: unknown): ByteWriter {
    // A plugin's result that refers to itself leaves half a reply behind.
    this.writer.discard();
    this.writer.bytes(start);
    this.value(value);
    this.writer.bytes(end);
    return this.writer;
  }

  private value(value: unknown): void {
    const type = typeOf(value);
    this.writer.bytes(OPENING_BYTES[type] ?? NOTHING);
    this.content(type, value);
    this.writer.bytes(CLOSING_BYTES[type] ?? NOTHING);
  }

  private content(type: number, value: unknown): void {
    if (type === STRING) this.writer.text(typeof value === 'string' ? value : '');
    else if (type === INT && (value as number) >= 0 && (value as number) < 2 ** 31)
      this.writer.wholeNumber(value as number);
    else if (type === STRUCT) this.members(value as Record<string, unknown>);
    else if (type === ARRAY) for (const item of value as unknown[]) this.value(item);
    else this.writer.text(scalarText(value as number | boolean | Date | Binary));
  }

  private members(struct: Record<string, unknown>): void {
    let before: number = NO_MEMBER;
    for (const name in struct) {
      const member = struct[name];
      if (member === undefined) continue;
      const type = typeOf(member);
      this.writer.bytes(this.joint(before, name, type));
      this.content(type, member);
      before = type;
    }
    this.writer.bytes(LAST_MEMBER_BYTES[before] ?? NOTHING);
  }

  private joint(before: number, name: string, type: number): Buffer {
    let known = this.joints.get(name);
    if (!known) {
      if (this.joints.size >= MAX_KNOWN_NAMES) this.joints.clear();
      this.joints.set(name, (known = []));
    }
    return (known[before * TYPES.length + type] ??= bytesOf(
      `${LAST_MEMBER_BYTES[before]?.toString() ?? ''}<member><name>${escapeXml(name)}</name>${OPENINGS[type]}`,
    ));
  }
}

function typeOf(value: unknown): number {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? INT : DOUBLE;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value !== 'object' || value === null) return STRING;
  if (Array.isArray(value)) return ARRAY;
  if (value instanceof Date) return DATE;
  return value instanceof Binary ? BASE64 : STRUCT;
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
