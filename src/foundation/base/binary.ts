/** Bytes in a result: `<base64>` in XML and a base64 string in JSON. */
export class Binary {
  constructor(readonly bytes: Buffer) {}

  toJSON(): string {
    return this.bytes.toString('base64');
  }
}

/** Bytes in a result that is a string of base64 on both wires. The string is never built whole. */
export class Base64Text extends Binary {}

/** Undefined for anything but base64. Node.js alone would skip what it does not know, and so lose bytes. */
export function decodeBase64(text: string): Buffer | undefined {
  const padding = text.indexOf('=');
  const [digits, rest] = padding < 0 ? [text, ''] : [text.slice(0, padding), text.slice(padding)];
  if (/[^\w+/\- \t\r\n]/.test(digits) || /[^= \t\r\n]/.test(rest)) return undefined;
  return Buffer.from(digits, 'base64');
}

/** Joins chunks of a known total length as they arrive, so that they are never held twice. */
export async function concatChunks(chunks: AsyncIterable<Buffer>, length: number): Promise<Buffer> {
  const whole = Buffer.allocUnsafe(length);
  let filled = 0;
  for await (const chunk of chunks) filled += chunk.copy(whole, filled);
  return whole.subarray(0, filled);
}
