/* eslint-disable no-control-regex -- these are the characters that XML 1.0 cannot carry */
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
const NEEDS_ESCAPE = /[&<>\r\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
const ESCAPES = [
  ['&', /&/g, '&amp;'],
  ['<', /</g, '&lt;'],
  ['>', />/g, '&gt;'],
  // A raw carriage return would reach the reader as a line feed.
  ['\r', /\r/g, '&#13;'],
] as const;

/** For element content. What XML 1.0 cannot carry becomes U+FFFD. */
export function escapeXml(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return text;
  // A pass for each character is faster than one with a callback, and a search for one character is faster still.
  let escaped = text.replace(FORBIDDEN, '\ufffd');
  for (const [character, pattern, entity] of ESCAPES)
    if (escaped.includes(character)) escaped = escaped.replace(pattern, entity);
  return escaped;
}
