import { decodeText } from '../../../foundation/base/decode-text.js';
import { Fault, limitExceeded, messageOf, quote } from '../../../foundation/base/fault.js';
import type { RpcRequest } from '../wire.js';

/** Undefined for a blank body. */
export function decodeJson({ body, charset }: RpcRequest): unknown {
  try {
    const text = decodeText(body, charset);
    return text.trim() === '' ? undefined : JSON.parse(text);
  } catch (error) {
    throw new Fault('parseError', messageOf(error));
  }
}

/** Refuses what the XML reader refuses too: deep nesting and members named `__proto__`. */
export function checkValue(value: unknown, maxNesting: number, path: (string | number)[] = []): void {
  if (typeof value !== 'object' || value === null) return;
  if (path.length > maxNesting) {
    throw limitExceeded(`values are nested too deeply ${where(path)}`, 'maxNesting', maxNesting);
  }
  const members: Iterable<[string | number, unknown]> = Array.isArray(value)
    ? value.entries()
    : Object.entries(value);
  for (const [name, member] of members) {
    if (name === '__proto__')
      throw new Fault('invalidRequest', `a member cannot be named __proto__ ${where(path)}`);
    path.push(name);
    checkValue(member, maxNesting, path);
    path.pop();
  }
}

function where(path: readonly (string | number)[]): string {
  return `at ${quote(['params', ...path].join('.'))}`;
}
