import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { quote } from './fault.js';

const BYTE_ORDER_MARKS = Object.entries({ 'utf-8': 'efbbbf', 'utf-16le': 'fffe', 'utf-16be': 'feff' });

/**
 * Decodes bytes by their byte-order mark, or else by the declared label. Bytes that do not fit the encoding are an
 * error, since replacing them would lose text silently.
 */
export function decodeText(bytes: Buffer, declared = 'utf-8'): string {
  const label = encodingByMark(bytes) ?? declared;
  // As in browsers, Latin-1 and ASCII stand for Windows' superset of both.
  const encoding = isLatin1OrAscii(label) ? 'windows-1252' : label;
  if (!iconv.encodingExists(encoding)) throw new Error(`the encoding ${quote(label)} is unknown`);
  const text = iconv.decode(bytes, encoding);

  // The library reports no errors. It writes U+FFFD, which a text in a Unicode encoding may also hold by right.
  if (isUtf8Label(label)) {
    if (isUtf8(bytes)) return text;
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
    throw new Error(`line ${line} is not valid UTF-8; use UTF-8 or declare the encoding`);
  }
  const isDamaged = /^utf/i.test(label) ? bytes.length % 2 === 1 : text.includes('\uFFFD');
  if (isDamaged) throw new Error(`the bytes are not valid ${label}`);
  return text;
}

/** Like `decodeText`, but bytes that are UTF-8 already are neither copied nor decoded. */
export function toUtf8(bytes: Buffer, declared = 'utf-8'): Buffer {
  const isReady = isUtf8Label(declared) && !encodingByMark(bytes) && isUtf8(bytes);
  return isReady ? bytes : Buffer.from(decodeText(bytes, declared));
}

export function isLatin1OrAscii(label = ''): boolean {
  return /^(iso[-_]?8859[-_]?1|latin-?1|(us-)?ascii)$/i.test(label);
}

function isUtf8Label(label: string): boolean {
  return /^utf-?8$/i.test(label);
}

function encodingByMark(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 3);
  return BYTE_ORDER_MARKS.find(([, mark]) => start.startsWith(mark))?.[0];
}
