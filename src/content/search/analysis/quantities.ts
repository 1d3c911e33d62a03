/** A value that is compared as a number or as a time, and not as text. */
export interface Quantity {
  readonly kind: 'number' | 'date';
  /** A date's is in milliseconds. */
  readonly value: number;
  /** The last value that is equal to it. A date without a time is its whole day. */
  readonly last: number;
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?$/i;
/** Longer ones, such as serial numbers, would lose digits and become equal. */
const MOST_DIGITS = 15;
const DAY = /^(?:(\d{4})[-/](\d\d?)[-/](\d\d?)|(\d\d?)\.(\d\d?)\.(\d{4}))(?:$|[T ]+)/;
const TIME = /^(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?$/;
const DAY_MS = 86_400_000;

/** `01/02/2024` is no date, since it could be either of two. A time without a zone is in UTC. */
export function quantityOf(text: string): Quantity | undefined {
  if (text.length > 40 || !/^[\d+.-]/.test(text)) return undefined;
  if (!NUMBER.test(text)) return dateOf(text);
  // Adding 0 turns -0 into 0.
  const value = Number(text) + 0;
  const digits = text.replace(/e.*/i, '').replace(/\D/g, '').replace(/^0+/, '');
  return digits.length <= MOST_DIGITS || /[.]/.test(text)
    ? { kind: 'number', value, last: value }
    : undefined;
}

function dateOf(text: string): Quantity | undefined {
  const [written, ...parts] = DAY.exec(text) ?? [];
  if (!written) return undefined;
  const day = (parts[0] ? parts.slice(0, 3) : parts.slice(3).reverse())
    .map((part) => part.padStart(2, '0'))
    .join('-');
  const midnight = Date.parse(day);
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(day)) return undefined;
  if (written === text) return { kind: 'date', value: midnight, last: midnight + DAY_MS - 1 };
  const [, hour = '', rest = '', zone = 'Z'] = TIME.exec(text.slice(written.length)) ?? [];
  const value = Date.parse(`${day}T${hour.padStart(2, '0')}${rest}${zone.replace('UTC', 'Z')}`);
  return rest && !Number.isNaN(value) ? { kind: 'date', value, last: value } : undefined;
}

/** Text that sorts as the number does. */
export function inSortingOrder(value: number): string {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return Buffer.from(bytes.map((byte, at) => (value < 0 ? ~byte : at === 0 ? byte | 0x80 : byte))).toString(
    'hex',
  );
}
