import { z } from 'zod';

const TRUTH: ReadonlyMap<string, boolean> = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off', ''].map((word) => [word, false] as const),
]);

/** Undefined for a word that means neither yes nor no. */
export function parseBoolean(word: string): boolean | undefined {
  return TRUTH.get(word.trim().toLowerCase());
}

/** A boolean as environments and files write one. */
export const looseBoolean = z.preprocess((value: boolean | number | string) => {
  if (typeof value === 'number') return value !== 0;
  return typeof value === 'string' ? (parseBoolean(value) ?? value) : value;
}, z.boolean());

/** An integer that may arrive as digits in a string. */
export function looseInteger(range: z.ZodInt = z.int()): z.ZodType<number, number | string> {
  return z.preprocess(
    (value: number | string) =>
      typeof value === 'string' && /^\s*[-+]?\d+\s*$/.test(value) ? +value : value,
    range,
  );
}

/** One line that says which value was wrong and why. */
export function describeIssue(issue: z.core.$ZodIssue): string {
  const path = z.core.toDotPath(issue.path);
  const reason = issue.message.replace(/^Invalid input: /, '');
  return path ? `${path}: ${reason}` : reason;
}

export type Struct = Readonly<Record<string, unknown>>;

/** Whether a decoded value is named members, rather than a list, bytes or a date. */
export function isStruct(value: unknown): value is Struct {
  if (typeof value !== 'object' || value === null) return false;
  return !Array.isArray(value) && !ArrayBuffer.isView(value) && !(value instanceof Date);
}
