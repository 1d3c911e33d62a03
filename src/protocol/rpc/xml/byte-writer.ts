import { escapeXml } from '../../../foundation/base/xml-text.js';

const INITIAL_BYTES = 2 ** 16;
const MOST_KEPT_BYTES = 4 * 2 ** 20;
const MOST_SPARE_BUFFERS = 8;
const SHORT_TEXT = 128;
const LONGEST_ESCAPED_AS_BYTES = 2 ** 16;
/** By byte: what stands for it, if it cannot stand for itself. */
const ESCAPES = Array.from({ length: 0x80 }, (_unused, byte) => {
  const character = String.fromCharCode(byte);
  return escapeXml(character) === character ? undefined : Buffer.from(escapeXml(character));
});
const LONGEST_ESCAPE = 5;
const UNESCAPED = Buffer.allocUnsafeSlow(3 * LONGEST_ESCAPED_AS_BYTES);
/** The last byte that may need an escape, and the first of U+FFFE and U+FFFF. */
const [GREATER_THAN, NEAR_END_OF_PLANE] = [0x3e, 0xef];

export interface ReplyBytes {
  readonly body: Buffer;
  /** Call it at most once, when nothing reads `body` any more. */
  readonly recycle?: () => void;
}

/** Builds replies as bytes. For long lists that is several times faster than joining strings and encoding them. */
export class ByteWriter {
  private buffer: Buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  private length = 0;
  private readonly spare: Buffer[] = [];

  bytes(part: Uint8Array): void {
    this.reserve(part.length);
    this.buffer.set(part, this.length);
    this.length += part.length;
  }

  /** Escapes it for element content. */
  text(text: string): void {
    if (text.length <= SHORT_TEXT && this.copyIfPlain(text)) return;
    if (text.length <= LONGEST_ESCAPED_AS_BYTES) return this.escapeAsBytes(text);
    const escaped = escapeXml(text);
    this.reserve(3 * escaped.length > MOST_KEPT_BYTES ? Buffer.byteLength(escaped) : 3 * escaped.length);
    this.length += this.buffer.write(escaped, this.length);
  }

  /** From 0 to 2³¹ - 1. */
  wholeNumber(value: number): void {
    let digits = 1;
    for (let bound = 10; bound <= value; bound *= 10) digits++;
    this.reserve(digits);
    for (
      let at = this.length + digits - 1, rest = value | 0;
      at >= this.length;
      at--, rest = (rest / 10) | 0
    ) {
      this.buffer[at] = 0x30 + (rest % 10);
    }
    this.length += digits;
  }

  /** A copy of what has been written. The writer starts again. */
  take(): Buffer {
    const { body, recycle } = this.lend();
    if (!recycle) return body;
    const copy = Buffer.from(body);
    recycle();
    return copy;
  }

  /** Like `take`, but a long reply borrows the writer's own buffer. Allocating one for each would be slower. */
  lend(): ReplyBytes {
    const { buffer, length } = this;
    const body = buffer.subarray(0, length);
    this.length = 0;
    if (length <= INITIAL_BYTES && buffer.length <= MOST_KEPT_BYTES) return { body: Buffer.from(body) };
    this.buffer = this.spare.pop() ?? Buffer.allocUnsafeSlow(INITIAL_BYTES);
    if (buffer.length > MOST_KEPT_BYTES) return { body };
    const recycle = (): void => {
      if (this.spare.length < MOST_SPARE_BUFFERS) this.spare.push(buffer);
    };
    return { body, recycle };
  }

  discard(): void {
    this.length = 0;
  }

  /** Most ids and names are ASCII that needs no escape, and too short to be worth a call into Node.js. */
  private copyIfPlain(text: string): boolean {
    this.reserve(text.length);
    const { buffer, length } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x20 || code > 0x7e || code === 0x26 || code === 0x3c || code === 0x3e) return false;
      buffer[length + at] = code;
    }
    this.length += text.length;
    return true;
  }

  /** HTML has an escape every few characters, and there a pattern takes several times as long. */
  private escapeAsBytes(text: string): void {
    this.reserve(LONGEST_ESCAPE * text.length);
    const { buffer } = this;
    const plain = UNESCAPED;
    const end = plain.write(text);
    let { length } = this;
    for (let at = 0; at < end; at++) {
      const byte = plain[at] ?? 0;
      const escape = byte > GREATER_THAN ? undefined : ESCAPES[byte];
      if (escape) for (let each = 0; each < escape.length; each++) buffer[length++] = escape[each] ?? 0;
      else buffer[length++] = byte;
      if (byte === NEAR_END_OF_PLANE && plain[at + 1] === 0xbf && (plain[at + 2] ?? 0) >= 0xbe)
        plain[at + 2] = 0xbd;
    }
    this.length = length;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(2 ** Math.ceil(Math.log2(this.length + more)));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
