import { escapeXml } from '../../../foundation/base/xml-text.js';

/** Up to this length, to copy plain ASCII by hand is faster than a call into Node.js. */
const SHORT_TEXT = 64;
/** By ASCII code: what stands for the character. */
const ESCAPED = Array.from({ length: 0x80 }, (_unused, code) =>
  Uint8Array.from(Buffer.from(escapeXml(String.fromCharCode(code)))),
);
/** The first byte of U+FFFE and U+FFFF, which XML cannot carry. */
const NEAR_END_OF_PLANE = 0xef;
/** By byte: 1 if it always stands for itself. */
const IS_PLAIN = Uint8Array.from({ length: 0x100 }, (_unused, byte) =>
  Number((ESCAPED[byte]?.length ?? 1) === 1 && byte !== NEAR_END_OF_PLANE),
);
const LONGEST_ESCAPE = 5;

const encoder = new TextEncoder();
const unescaped = new Uint8Array(2 ** 14);
const scratch = Buffer.allocUnsafeSlow(2 ** 17);

/**
 * Builds XML as bytes, which is several times faster than escaping and joining strings. All writers share one buffer,
 * so call `flush` before anything else may run.
 */
export class XmlWriter {
  private readonly chunks: Buffer[] = [];
  /** How much of the shared buffer is written. */
  pending = 0;

  markup(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    if (bytes.length > scratch.length) return void this.chunks.push(Buffer.from(bytes));
    scratch.set(bytes, this.pending);
    this.pending += bytes.length;
  }

  /** Writes what `escapeXml` would give. */
  text(text: string): void {
    if (text.length <= SHORT_TEXT && this.copyIfPlain(text)) return;
    for (let rest = text; rest;) {
      const { read, written } = encoder.encodeInto(rest, unescaped);
      this.escape(written);
      rest = rest.slice(read);
    }
  }

  flush(): void {
    this.chunks.push(Buffer.from(scratch.subarray(0, this.pending)));
    this.pending = 0;
  }

  end(): Buffer {
    return Buffer.concat([...this.chunks, scratch.subarray(0, this.pending)]);
  }

  private copyIfPlain(text: string): boolean {
    this.reserve(text.length);
    const [{ pending }, target, isPlain] = [this, scratch, IS_PLAIN];
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7f || isPlain[code] === 0) return false;
      target[pending + at] = code;
    }
    this.pending += text.length;
    return true;
  }

  private escape(length: number): void {
    this.reserve(LONGEST_ESCAPE * length);
    // A bundle makes variables of the module's constants, which the loop would look up for each byte.
    const [source, target, isPlain] = [unescaped, scratch, IS_PLAIN];
    let { pending } = this;
    for (let at = 0; at < length; at++) {
      const byte = source[at] ?? 0;
      target[pending++] = byte;
      if (isPlain[byte] === 1) continue;
      const escape = byte === NEAR_END_OF_PLANE ? undefined : ESCAPED[byte];
      if (escape) {
        pending--;
        for (let each = 0; each < escape.length; each++) target[pending++] = escape[each] ?? 0;
      } else if (source[at + 1] === 0xbf && (source[at + 2] ?? 0) >= 0xbe) source[at + 2] = 0xbd;
    }
    this.pending = pending;
  }

  private reserve(length: number): void {
    if (this.pending + length > scratch.length) this.flush();
  }
}
