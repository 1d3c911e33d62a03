import { Binary, Base64Text } from '../../../foundation/base/binary.js';

/** Always typed, and never `<nil/>` or `<i8>`, which older clients cannot read. */
const NAMES = ['string', 'int', 'double', 'boolean', 'dateTime.iso8601', 'base64', 'array', 'struct'];
export const [STRING, INT, DOUBLE, BOOLEAN, DATE, BASE64, ARRAY, STRUCT] = [0, 1, 2, 3, 4, 5, 6, 7];

/** The markup around a value's content, by its type. */
export const OPENINGS = NAMES.map((type) => `<value><${type}>${type === 'array' ? '<data>' : ''}`);
export const CLOSINGS = NAMES.map((type) => `${type === 'array' ? '</data>' : ''}</${type}></value>`);

export function typeOf(value: unknown): number {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? INT : DOUBLE;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value !== 'object' || value === null) return STRING;
  if (Array.isArray(value)) return ARRAY;
  if (value instanceof Date) return DATE;
  if (value instanceof Base64Text) return STRING;
  return value instanceof Binary ? BASE64 : STRUCT;
}
