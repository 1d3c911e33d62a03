import { z } from 'zod';
import { looseInteger } from '../base/loose.js';

// Every kind also accepts the plain string that an environment variable or a flag gives.

export const count = (max = Number.MAX_SAFE_INTEGER): z.ZodType<number, number | string> =>
  looseInteger(z.int().min(1).max(max));

const UNITS = ['', 'k', 'm', 'g', 't'];

/** Bytes, or a number with a binary unit: `512KiB`, `4 MB`, `1g`. */
export const size = z.preprocess((value: number | string) => {
  const match = typeof value === 'string' && /^\s*(\d+)\s*(?:([kmgt])i?)?b?\s*$/i.exec(value);
  return match ? Number(match[1]) * 1024 ** UNITS.indexOf(match[2]?.toLowerCase() ?? '') : value;
}, z.int('expected a size such as 4194304 or 4MiB').min(1));

/** An array, which a string may give as JSON or with commas. */
export function list<Item extends z.ZodType>(
  item: Item,
): z.ZodType<z.output<Item>[], readonly z.input<Item>[] | string> {
  return z.preprocess((value: readonly z.input<Item>[] | string) => {
    if (typeof value !== 'string') return value;
    const parsed = fromJson(value);
    return Array.isArray(parsed)
      ? (parsed as unknown[])
      : value.split(',').flatMap((part) => part.trim() || []);
  }, z.array(item));
}

export function choice<const Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  return z.preprocess(
    (value: string) => (typeof value === 'string' ? value.trim().toLowerCase() : value),
    z.enum(words),
  );
}

export const httpUrl = z
  .url({ protocol: /^https?$/, error: 'expected a URL that starts with http:// or https://' })
  .transform((text) => {
    const url = new URL(text);
    return url.origin + url.pathname.replace(/\/+$/, '');
  });

/** The settings whose value is a path. In a settings file, it is relative to that file. */
export const pathSettings = z.registry();

export function fromJson(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** Values by name, which a string may give as JSON. */
export function table<Value extends z.ZodType>(
  value: Value,
): z.ZodType<Record<string, z.output<Value>>, Readonly<Record<string, z.input<Value>>> | string> {
  return z.preprocess(fromJson, z.record(z.string(), value)) as never;
}

/** Named members, which a string may give as JSON. */
export function group<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>, z.input<z.ZodObject<Shape>> | string> {
  return z.preprocess(fromJson, z.strictObject(shape)) as never;
}

/** A password or a key. YAML reads one of digits alone as a number, and may have changed it by then. */
export const secretText = z.string('expected text; put it in quotes');
