/** True when `text` has more than `limit` characters, counted in code points as databases count them. */
export function isLongerThan(text: string, limit: number): boolean {
  if (text.length <= limit) return false;
  return text.length > 2 * limit || Array.from(text).length > limit;
}

export function truncate(text: string, limit: number): string {
  if (text.length <= limit) return text;
  return Array.from(text.slice(0, 2 * limit))
    .slice(0, limit)
    .join('');
}

/** Why no database could store this text unchanged, if that is so. */
export function unstorableReason(text: string): string | undefined {
  const nul = text.indexOf('\0');
  if (nul >= 0) return `has a NUL character at offset ${nul}`;
  return text.isWellFormed() ? undefined : 'has half of a UTF-16 surrogate pair';
}

/** With U+FFFD in place of whatever `unstorableReason` would name. */
export function toStorable(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD');
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#039;',
};

const ESCAPED = /[&<>"']/g;

const LONG_TEXT = 2 ** 16;

/** Faster than `replace` with a function, which leaves the engine's fast path. */
export function escapeHtml(text: string): string {
  // The engine keeps a text that is built with + as its pieces, which take many times its size.
  if (text.length > LONG_TEXT)
    return Object.entries(ENTITIES).reduce(
      (html, [character, entity]) => html.replace(new RegExp(character, 'g'), entity),
      text,
    );
  let html = '';
  let done = (ESCAPED.lastIndex = 0);
  for (; ESCAPED.test(text); done = ESCAPED.lastIndex)
    html += text.slice(done, ESCAPED.lastIndex - 1) + (ENTITIES[text.charAt(ESCAPED.lastIndex - 1)] ?? '');
  return html + text.slice(done);
}

/** Undoes `escapeHtml`. */
export function unescapeHtml(html: string): string {
  return html.replace(
    /&#?\w+;/g,
    (entity) => Object.keys(ENTITIES).find((key) => ENTITIES[key] === entity) ?? entity,
  );
}

/** NFC, leaving out absurd runs of combining marks, which take quadratic time to put in order. */
export function toNfc(text: string): string {
  if (!/[^\0-\u02ff]/.test(text)) return text;
  if (!/[^\0-\u02ff]{32}/.test(text)) return text.normalize('NFC');
  return text
    .split(/(\p{M}{32,1000})/u)
    .map((part, index) => (index % 2 === 0 ? part.normalize('NFC') : part))
    .join('');
}

/** Strips any of `characters` from both ends. A regular expression for that takes quadratic time. */
export function trimCharacters(text: string, characters: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && characters.includes(text.charAt(start))) start++;
  while (end > start && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** What comes before the first `separator`, and what comes after it if it is there. */
export function splitOnce(text: string, separator: string): [string, string | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + separator.length)];
}

/** Refuses a name that could not be stored, shown or logged as it is. */
export function isPlainName(name: string, maxLength = 255): boolean {
  return name.trim() !== '' && !isLongerThan(name, maxLength) && !/\p{Cc}/u.test(name) && name.isWellFormed();
}

/** For comparing without regard to case: Unicode's full case folding, in NFC. */
export function foldCase(text: string): string {
  const lower = toNfc(text.toLowerCase());
  return lower.replace(/[ßςſµﬀ-ﬆ]|i\u0307/g, (odd) => odd.charAt(0).toUpperCase().toLowerCase());
}

/** Escapes what JSON may leave raw but a terminal or a reader of lines acts on: DEL, C1 and Unicode's line breaks. */
export function escapeJsonControls(json: string): string {
  return json.replace(
    /[\x7f-\x9f\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** V8 keeps one byte for each character of a text that needs no more. */
export function bytesInMemory(text: string): number {
  return /[^\0-\xff]/.test(text) ? 2 * text.length : text.length;
}
