import { z } from 'zod';
import type { Paging } from '../base/cursor.js';
import { limitExceeded } from '../base/fault.js';
import { looseBoolean, looseInteger } from '../base/loose.js';
import { unstorableReason } from '../base/text.js';
import type { Settings } from '../settings/settings.js';

// The kinds of parameter, each as loose as DokuWiki's clients need and no looser.

export const text = z.string().superRefine((value, context) => {
  const message = unstorableReason(value);
  if (message) context.addIssue({ code: 'custom', message });
});

export const flag = looseBoolean;
export const integer = looseInteger();
export const natural = looseInteger(z.int().min(0));

export const pageId = text.describe('A page id; it is cleaned first.');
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
