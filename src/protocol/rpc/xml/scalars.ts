import { decodeBase64 } from '../../../foundation/base/binary.js';

/** Gives undefined for text that is not a value of its type. */
type ScalarReader = (text: string) => unknown;

const integer: ScalarReader = (text) =>
  /^[-+]?\d+$/.test(text.trim()) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;

const double: ScalarReader = (text) =>
  /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) && Number.isFinite(Number(text))
    ? Number(text)
    : undefined;

const TRUTH = new Map(Object.entries({ 1: true, true: true, 0: false, false: false }));

const DATE = /^(\d{4})-?(\d\d)-?(\d\d)T(\d\d):?(\d\d):?(\d\d)(\.\d+)?(Z|[-+]\d\d:?\d\d)?$/;

const date: ScalarReader = (text) => {
  const trimmed = text.trim();
  const match = DATE.exec(trimmed);
  if (!match) return undefined;
  const parsed = new Date(trimmed.replace(DATE, '$1-$2-$3T$4:$5:$6$7') + (match[8] ?? 'Z'));
  return Number.isNaN(parsed.getTime()) ? undefined : parsed;
};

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
    base64: decodeBase64,
    nil: () => null,
  } satisfies Record<string, ScalarReader>),
);
