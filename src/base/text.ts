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

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#039;',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

/** NFC, leaving out absurd runs of combining marks, which take quadratic time to put in order. */
export function toNfc(text: string): string {
  if (!/[^\0-\u02ff]/.test(text)) return text;
  return text
    .split(/(\p{M}{32,1000})/u)
    .map((part, index) => (index % 2 === 0 ? part.normalize('NFC') : part))
    .join('');
}
