import { Fault } from '../../foundation/base/fault.js';
import { describeIssue } from '../../foundation/base/loose.js';
import type { Method } from '../api/method.js';

export type Arguments = readonly unknown[] | Readonly<Record<string, unknown>>;

/** Matches arguments to a method's parameters, by position or by name. Surplus ones are ignored. */
export function bindArguments(method: Method, given: Arguments): Record<string, unknown> {
  const bound: Record<string, unknown> = {};
  for (const [position, [name, schema]] of Object.entries(method.params).entries()) {
    const value: unknown =
      (Array.isArray(given) ? given[position] : (given as typeof bound)[name]) ?? undefined;
    const parsed = schema.safeParse(value);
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
