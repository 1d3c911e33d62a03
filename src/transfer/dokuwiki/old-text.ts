import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface OldText {
  readonly text: string;
  /** What had to be changed, if anything. */
  readonly repair?: string | undefined;
}

// A well-formed UTF-8 sequence of several bytes, or else any one byte above ASCII.
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** UTF-8 stays byte for byte. Anything else is converted, since the databases hold only Unicode. */
export function decodeOldText(bytes: Buffer, encoding = ''): OldText {
  const { text, repair } = convert(bytes, encoding);
  if (!text.includes('\0')) return { text, repair };
  return {
    text: text.replaceAll('\0', '\uFFFD'),
    repair: `${repair ? `${repair}; ` : ''}NUL characters became U+FFFD`,
  };
}

export function isUtf16(bytes: Buffer): boolean {
  return /^(fffe|feff)$/.test(bytes.toString('hex', 0, 2));
}

function convert(bytes: Buffer, encoding: string): OldText {
  if (isUtf8(bytes)) return { text: bytes.toString() };
  const known = isUtf16(bytes) ? 'utf-16' : encoding;
  if (known)
    return {
      text: iconv.decode(bytes, known).toWellFormed(),
      repair: `not UTF-8, so converted from ${known}`,
    };
  // Byte by byte, because old pages mix both: an edit in UTF-8 on top of a text in Latin-1.
  const text = bytes.toString('latin1').replace(HIGH_BYTES, (found) => {
    const part = Buffer.from(found, 'latin1');
    return isUtf8(part) ? part.toString() : iconv.decode(part, 'windows-1252');
  });
  return { text, repair: 'bytes that are not UTF-8 were read as windows-1252 (--encoding names another)' };
}

/** Takes text in which each character is one byte. */
export function percentDecoded(bytes: string): Buffer {
  return Buffer.from(
    bytes.replace(/%([\da-f]{2})/gi, (_match, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  );
}

export function linesOf(text: string): string[] {
  return text.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
}
