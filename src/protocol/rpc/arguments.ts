import type { z } from 'zod';
import { Fault } from '../../foundation/base/fault.js';
import { describeIssue } from '../../foundation/base/loose.js';
import type { Method } from '../api/method.js';
import { coerceToText } from './coercion.js';
import { checkUnknownKeys } from './unknown-keys.js';

type Named = Readonly<Record<string, unknown>>;
export type Arguments = readonly unknown[] | Named;

// Describing every wrong item of a long list would take seconds, and only the first is reported.
const AT_FIRST_ERROR: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true };

/** Matches arguments to a method's parameters, by position or by name. Surplus ones are ignored. */
export function bindArguments(method: Method, given: Arguments): Record<string, unknown> {
  const names = Object.keys(method.params);
  const list = Array.isArray(given) ? (given as readonly unknown[]) : undefined;
  const named = list ? Object.fromEntries(names.map((name, at) => [name, list[at]])) : (given as Named);
  // Most calls are a few texts by position, which have no keys.
  if (!list || list.some((value) => typeof value === 'object'))
    checkUnknownKeys(method, named, list?.slice(names.length) ?? []);

  return bindByName(method, named, given);
}

/** Validates each parameter's value in `named`. `given` is the original list or struct, for `spellingOf`. */
export function bindByName(
  method: Pick<Method, 'name' | 'params'>,
  named: Named,
  given: Arguments = named,
): Record<string, unknown> {
  const bound: Record<string, unknown> = {};
  for (const [position, [name, schema]] of Object.entries(method.params).entries()) {
    const value = named[name] ?? undefined;
    let parsed = parse(schema, value);
    if (!parsed.success && value !== undefined)
      parsed = parse(schema, coerceToText(schema, given, Array.isArray(given) ? position : name));
    if (parsed.success) {
      bound[name] = parsed.data;
      continue;
    }
    const [issue] = parsed.error.issues;
    const problem =
      value === undefined || !issue
        ? `${name} is missing`
        : describeIssue({ ...issue, path: [name, ...issue.path] });
    throw new Fault('invalidParams', `parameter ${position + 1} of ${method.name}, ${problem}`);
  }
  return bound;
}

function parse(schema: z.ZodType, value: unknown): z.ZodSafeParseResult<unknown> {
  return schema.safeParse(value, typeof value === 'object' ? AT_FIRST_ERROR : undefined);
}
