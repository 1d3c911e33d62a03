import { decodeBase64 } from '../../../foundation/base/binary.js';
import { parseIsoDate } from '../../../foundation/base/iso-date.js';
import { Spelled } from '../spellings.js';

/** Gives undefined for text that is not a value of its type. */
type ScalarReader = (text: string) => unknown;

/** An integer too large for a double is kept as a string, so only a text parameter accepts it. */
const integer: ScalarReader = (text) => {
  if (!/^[-+]?\d+$/.test(text.trim())) return undefined;
  return Number.isSafeInteger(Number(text)) ? spelled(Number(text), text) : asWritten(text);
};

const double: ScalarReader = (text) => {
  const written = text.trim();
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(written)) return undefined;
  const value = Number(written);
  if (!Number.isFinite(value)) return asWritten(text);
  // PHP pads every double to six places, and Perl's RPC::XML prints twenty. Those digits are not the user's.
  const isPadded =
    written === value.toFixed(6) || (written.length > 17 && written === value.toFixed(20).replace(/0+$/, ''));
  return isPadded ? value : spelled(value, text);
};

const TRUTH = new Map(Object.entries({ 1: true, true: true, 0: false, false: false, '': false }));

const date: ScalarReader = (text) => {
  const value = parseIsoDate(text);
  return value && new Spelled(value, asWritten(text));
};

function spelled(value: number, text: string): number | Spelled {
  return text === String(value) ? value : new Spelled(value, asWritten(text));
}

/** Space around a value is layout. But Perl takes a line of digits for a number, and sends its line feed along. */
function asWritten(text: string): string {
  const trimmed = text.trim();
  return text === `${trimmed}\n` ? text : trimmed;
}

/** By element name, without the prefix that Apache's extensions put on some. */
export const SCALAR_READERS: ReadonlyMap<string, ScalarReader> = new Map(
  Object.entries({
    string: (text) => text,
    int: integer,
    i1: integer,
    i2: integer,
    i4: integer,
    i8: integer,
    double,
    boolean: (text) => TRUTH.get(text.trim().toLowerCase()),
    'dateTime.iso8601': date,
    dateTime: date,
    base64: decodeBase64,
    nil: () => null,
  } satisfies Record<string, ScalarReader>),
);
