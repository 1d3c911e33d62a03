import { z } from 'zod';
import { SCOPES } from '../../foundation/base/actor.js';
import { decodeBase64 } from '../../foundation/base/binary.js';
import type { Paging } from '../../foundation/base/cursor.js';
import { Fault, limitExceeded } from '../../foundation/base/fault.js';
import { looseBoolean, looseInteger } from '../../foundation/base/loose.js';
import { unstorableReason } from '../../foundation/base/text.js';
import type { Settings } from '../../foundation/settings/settings.js';

// The kinds of parameter, each as loose as DokuWiki's clients need and no looser.

export const text = z.string().superRefine((value, context) => {
  const message = unstorableReason(value);
  if (message) context.addIssue({ code: 'custom', message, continue: false });
});

export const flag = looseBoolean;
export const integer = looseInteger();
export const natural = looseInteger(z.int().min(0));

export const pageId = text.describe('A page id; it is cleaned first.');
export const mediaId = text.describe('A media id; it is cleaned first.');
export const scopes = z.array(z.enum(SCOPES)).optional().describe('By default `read`, `write` and `media`.');
export const expiresIn = looseInteger(
  z
    .int()
    .min(1)
    .max(100 * 365 * 86_400),
)
  .optional()
  .describe('In seconds.');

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
  return typeof value === 'object' && !Array.isArray(value) && Object.keys(value).length === 0 ? [] : value;
}, z.array(text));

/** The oldest revision wanted. It has a fault of its own, so it is checked by `since`. */
export const timestamp = z
  .union([z.number(), z.string()])
  .meta({ type: 'integer', anyOf: undefined })
  .describe('A Unix time.');

export function since(given: number | string): number {
  const seconds = Math.floor(Number(given));
  if (!Number.isSafeInteger(seconds) || seconds < 0)
    throw new Fault('badTimestamp', 'expected seconds since 1970');
  return seconds;
}

export const namespace = text.default('').describe('A namespace; empty for the whole wiki.');

export const revision = z
  .preprocess((value: number | string) => (value === '' ? 0 : value), natural)
  .describe('A revision number; 0 for the current one.');

/** A trailing struct of options. Languages without an empty struct send `[]`, `""` or `"{}"` for one. */
export function options<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>, z.input<z.ZodObject<Shape>> | undefined> {
  const asStruct = (value: unknown): unknown => {
    if (value === '' || value === '{}' || (Array.isArray(value) && value.length === 0)) return {};
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).filter(([, member]) => member !== null));
  };
  return z.preprocess(asStruct, z.object(shape)).prefault({}) as never;
}

export function pagingOptions(defaultLimit: number): {
  limit: z.ZodDefault<typeof natural>;
  cursor: z.ZodOptional<typeof text>;
} {
  return {
    limit: looseInteger(z.int().min(1)).default(defaultLimit).describe('The most items to return.'),
    cursor: text.optional().describe('The `next` of the previous result.'),
  };
}

export function withinLimit<Options extends Paging>({ maxResults }: Settings, paging: Options): Options {
  if (paging.limit <= maxResults) return paging;
  throw limitExceeded(`a limit of ${paging.limit} is too high`, 'maxResults', maxResults);
}
