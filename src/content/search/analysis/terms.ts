import { foldCase } from '../../../foundation/base/text.js';
import { inSortingOrder, type Quantity } from './quantities.js';

// The index holds one kind of thing: terms, each with its pages. A word of the text is its own term. Every other
// term starts with a sign that sorts before all words.

const FIELD_WORD = '!';
const VALUE = '#';
export const LABEL = '$';
const QUANTITY = '%';

const LAST_CHARACTER = '\u{10ffff}';

/** The bounds of the terms that start so. The empty prefix gives those of all words. */
export function termsFrom(prefix: string): [from: string, to: string] {
  return [prefix || '0', prefix + LAST_CHARACTER];
}

/** What the terms of a metadata key's words start with. The empty field is the page's text. */
export function fieldPrefix(field: string): string {
  return field && `${FIELD_WORD}${field}:`;
}

/** Its count is the number of words in the field, which ranking needs. Every entry has that of the text. */
export function lengthTerm(field = ''): string {
  return `${FIELD_WORD}${field}:`;
}

/** Whether it comes from the page's metadata. */
export function isMetadataTerm(term: string): boolean {
  return (
    term.startsWith(VALUE) ||
    term.startsWith(QUANTITY) ||
    (term.startsWith(FIELD_WORD) && term !== lengthTerm())
  );
}

export function valuePrefix(key: string): string {
  return `${VALUE}${foldCase(key)} `;
}

/** For a whole value of the metadata. It starts with the folded value, so that a look-up can ignore case. */
export function valueTerm(key: string, value: string): string {
  const folded = foldCase(value);
  return valuePrefix(key) + folded + (folded === value ? '' : `\0${value}`);
}

/** A number or a date has a second term, so that those in a range are neighbours. */
export function quantityTerm(key: string, kind: Quantity['kind'], value: number): string {
  return `${QUANTITY}${foldCase(key)} ${kind.charAt(0)}${inSortingOrder(value)}`;
}

/** Takes what follows the `valuePrefix` of a term. */
export function splitValue(rest: string): { folded: string; value: string } {
  const [folded = '', value = folded] = rest.split('\0');
  return { folded, value };
}
