// The index stores one kind of thing, a term with a count per page. A word of the text is its own term.
// Other terms start with "!", which sorts before every word.

export const FIRST_WORD = '0';

/** Counts all the words of a field, which ranking needs. The empty field is the page's text. */
export function lengthTerm(field = ''): string {
  return `!${field}:`;
}

/** What the terms of a metadata key's words start with. Those of the text have no prefix. */
export function fieldPrefix(field: string): string {
  return field && `!${field}:`;
}

export function isWordTerm(term: string): boolean {
  return !term.startsWith('!');
}

export type TermCounts = ReadonlyMap<string, number>;

/** The stored form of a page's terms: each followed by its count, all separated by spaces. */
export function packTerms(terms: TermCounts): string {
  const parts: (string | number)[] = [];
  for (const [term, count] of terms) parts.push(term, count);
  return parts.join(' ');
}

export function forEachTerm(packed: string, visit: (term: string, count: number) => void): void {
  const parts = packed.split(' ');
  for (let at = 0; at + 1 < parts.length; at += 2) visit(parts[at] ?? '', Number(parts[at + 1]));
}
