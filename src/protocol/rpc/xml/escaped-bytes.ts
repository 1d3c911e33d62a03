import { isAscii, isUtf8 } from 'node:buffer';
import type { Steps } from '../../../foundation/base/steps.js';

const REFERENCE = /^&#(\d{1,7});/;
const LONGEST_REFERENCE = 10;
const REFERENCES_PER_STEP = 2048;

/**
 * PHP's xmlrpc extension escapes each byte of UTF-8 as if it were a character: `ü` is `&#195;&#188;`. Gives the body with
 * those bytes in place, or as it is unless all of it reads that way.
 */
export function* withBytesUnescaped(body: Buffer): Steps<Buffer> {
  if (!isAscii(body) || !body.includes('&#') || body.includes('<![CDATA[')) return body;
  const bytes = Buffer.allocUnsafe(body.length);
  let [length, copied, count] = [0, 0, 0];
  for (let at = body.indexOf('&#'); at >= 0; at = body.indexOf('&#', at + 2)) {
    if (++count % REFERENCES_PER_STEP === 0) yield;
    const [code, end] = referenceAt(body, at);
    // A code above 255 is no byte, so this client escapes real characters.
    if (!(code <= 0xff)) return body;
    const byte = lostItsZero(code, referenceAt(body, end)[0]) ? code + 180 : code;
    if (byte < 0x80) continue;
    length += body.copy(bytes, length, copied, at);
    bytes[length++] = byte;
    copied = end;
  }
  const unescaped = bytes.subarray(0, length + body.copy(bytes, length, copied));
  return isUtf8(unescaped) ? unescaped : body;
}

/** The code is NaN for anything but a decimal reference. */
function referenceAt(body: Buffer, at: number): [code: number, end: number] {
  const [whole = '', digits] = REFERENCE.exec(body.toString('latin1', at, at + LONGEST_REFERENCE)) ?? [];
  return [Number(digits), at + whole.length];
}

/** The extension writes the bytes 200 to 209, with which Cyrillic and Greek letters start, as 20 to 29. */
function lostItsZero(code: number, next: number): boolean {
  return code >= 20 && code <= 29 && next >= 0x80 && next < 0xc0;
}
