import { z } from 'zod';
import { FORMATS } from '../../content/media/pictures/jobs.js';
import { SCOPES } from '../../foundation/base/actor.js';
import { decodeBase64 } from '../../foundation/base/binary.js';
import type { Paging } from '../../foundation/base/cursor.js';
import { Fault, limitExceeded } from '../../foundation/base/fault.js';
import { parseIsoDate } from '../../foundation/base/iso-date.js';
import { isStruct, looseBoolean, looseInteger, parseBoolean } from '../../foundation/base/loose.js';
import { SYNTAXES } from '../../foundation/base/syntax.js';
import { unstorableReason } from '../../foundation/base/text.js';
import { choice } from '../../foundation/settings/kinds.js';
import type { Settings } from '../../foundation/settings/settings.js';

// The kinds of parameter, each as loose as DokuWiki's clients need and no looser.

export const text = z.string().superRefine((value, context) => {
  const message = unstorableReason(value);
  if (message) context.addIssue({ code: 'custom', message, continue: false });
});

/** As in PHP, any word but those for no is true. dokuvimki overwrites with `!`. */
export const flag = z.preprocess(
  (value: boolean | number | string) => (typeof value === 'string' ? (parseBoolean(value) ?? true) : value),
  looseBoolean,
);
export const natural = looseInteger(z.int().min(0));

/** An integer that may be left out, or left blank as a form's field is. */
export function integerOr(
  fallback: number,
  range: z.ZodInt = z.int().min(0),
): z.ZodDefault<z.ZodType<number, number | string>> {
  return z
    .preprocess((value: number | string) => (isBlank(value) ? fallback : value), looseInteger(range))
    .default(fallback);
}

function isBlank(value: unknown): boolean {
  return value === false || (typeof value === 'string' && value.trim() === '');
}

export const pageId = text.describe('A page id; it is cleaned first.');
export const mediaId = text.describe('A media id; it is cleaned first.');
export const kind = choice(['page', 'media'])
  .default('page')
  .describe('`media` is for files in place of pages.');
export const syntax = choice(SYNTAXES)
  .optional()
  .describe("The markup of the text. By default the page's, or for a new page that of the setting `syntax`.");
export const scopes = z.array(z.enum(SCOPES)).optional().describe('By default `read`, `write` and `media`.');
export const expiresIn = looseInteger(
  z
    .int()
    .min(1)
    .max(100 * 365 * 86_400),
)
  .optional()
  .describe('In seconds.');

/** How a picture is wanted, in a call or in a URL. */
export const scaling = {
  w: integerOr(0).describe('The width in pixels. With `h` too, the picture is cropped.'),
  h: integerOr(0).describe('The height in pixels.'),
  fit: looseBoolean.default(false).describe('Whether to fit inside `w` and `h` rather than crop.'),
  format: z
    .preprocess((name: string) => (/^jpg$/i.test(name) ? 'jpeg' : name), choice(FORMATS))
    .optional()
    .describe("By default the picture's own."),
};

/** `<base64>`, or base64 in a string. */
export const base64 = z
  .custom<Buffer | string>((value) => typeof value === 'string' || Buffer.isBuffer(value), 'expected base64')
  .meta({ type: 'string', contentEncoding: 'base64' });

export function bytesOf(given: Buffer | string): Buffer {
  const bytes = typeof given === 'string' ? decodeBase64(given) : given;
  if (!bytes) throw new Fault('badBase64');
  return bytes;
}

/** A list of texts. Languages without an empty list send an empty struct or string. */
export const texts = z.preprocess((value: readonly string[] | string) => {
  if (typeof value === 'string') return value === '' ? [] : [value];
  return isStruct(value) && Object.keys(value).length === 0 ? [] : value;
}, z.array(text));

/** The oldest revision wanted. It has a fault of its own, so it is checked by `since`. */
export const timestamp = z
  .preprocess(
    (value: number | string) => secondsOf(value) as number | string,
    z.union([z.number(), z.string()]).meta({ type: 'integer', anyOf: undefined }),
  )
  .describe('A Unix time. Milliseconds and dates are understood too.');

function secondsOf(value: unknown): unknown {
  const date =
    typeof value === 'string'
      ? parseIsoDate(value.replace(/^\s*\d{4}-\d\d-\d\d(?=\s*$)/, '$&T00:00:00'))
      : value;
  return date instanceof Date ? date.getTime() / 1000 : value;
}

// As seconds, more than ten digits would be centuries ahead. Thirteen are milliseconds of the years 2001 to 2286.
const [MOST_SECONDS, LEAST_MILLISECONDS] = [1e10, 1e12];

export function since(given: number | string): number {
  const number = Number(given);
  const seconds = Math.floor(number >= LEAST_MILLISECONDS ? number / 1000 : number);
  if (seconds >= 0 && seconds < MOST_SECONDS) return seconds;
  throw new Fault('badTimestamp', 'expected seconds since 1970');
}

export const namespace = text.default('').describe('A namespace; empty for the whole wiki.');

export const revision = z
  .preprocess((value: number | string) => (isBlank(value) ? 0 : value), natural)
  .describe('A revision number; 0 for the current one.');

/** What languages without an empty struct send for one. */
const NO_OPTIONS: readonly unknown[] = [undefined, null, false, 0, '0', '', '{}', '[]'];

/** A trailing struct of options. Some libraries wrap it in a list. If `isStrict`, an unknown member is a fault. */
export function options<Shape extends z.ZodRawShape>(
  shape: Shape,
  { isStrict = false } = {},
): z.ZodType<z.output<z.ZodObject<Shape>>, z.input<z.ZodObject<Shape>> | undefined> {
  const asStruct = (given: unknown): unknown => {
    const value: unknown = Array.isArray(given) && given.length <= 1 ? given[0] : given;
    if (NO_OPTIONS.includes(value) || (Array.isArray(value) && value.length === 0)) return {};
    // A date or bytes would pass for a struct without members.
    if (!isStruct(value)) return typeof value === 'object' ? [] : value;
    return Object.fromEntries(Object.entries(value).filter(([, member]) => member !== null));
  };
  return z.preprocess(asStruct, isStrict ? z.strictObject(shape) : z.object(shape)).prefault({}) as never;
}

export function pagingOptions(defaultLimit: number): {
  limit: z.ZodDefault<typeof natural>;
  cursor: z.ZodOptional<typeof text>;
} {
  return {
    limit: integerOr(defaultLimit, z.int().min(1)).describe('The most items to return.'),
    cursor: text.optional().describe('The `next` of the previous result.'),
  };
}

export function withinLimit<Options extends Paging>({ maxResults }: Settings, paging: Options): Options {
  if (paging.limit <= maxResults) return paging;
  throw limitExceeded(`a limit of ${paging.limit} is too high`, 'maxResults', maxResults);
}
