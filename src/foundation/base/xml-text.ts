// eslint-disable-next-line no-control-regex -- these are the characters that XML 1.0 cannot carry
const UNSAFE = /[&<>\r\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

// A raw carriage return would reach the reader as a line feed.
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

/** For element content. What XML 1.0 cannot carry becomes U+FFFD. */
export function escapeXml(text: string): string {
  return text.replace(UNSAFE, (character) => ESCAPES[character] ?? '\ufffd');
}
