import { z } from 'zod';

const TRUTH: ReadonlyMap<string, boolean> = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off', ''].map((word) => [word, false] as const),
]);

/** A boolean as environments and loosely typed clients write one. */
export const looseBoolean = z.preprocess((value: boolean | number | string) => {
  if (typeof value === 'number') return value !== 0;
  return typeof value === 'string' ? (TRUTH.get(value.trim().toLowerCase()) ?? value) : value;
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
