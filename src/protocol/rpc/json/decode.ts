import { Fault, limitExceeded, messageOf, quote } from '../../../foundation/base/fault.js';
import { randomSecret } from '../../../foundation/base/secrets.js';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import { noteSpelling, Spelled } from '../spellings.js';
import { releaseBody, utf8Of, type RequestLimits, type RpcRequest } from '../wire.js';
import { scanJson, type Span } from './scan.js';

const LARGE_BODY = 2 ** 18;

// It may also match inside a string, which costs only time.
const MAY_BE_RESPELLED = /[:,[]\s*(?:-?(?:\d{16}|\d+[.eE])|-0)/;

/** Undefined for a blank body. */
export async function decodeJson(request: RpcRequest, limits: RequestLimits): Promise<unknown> {
  const json = utf8Of(request);
  // No value is shorter than a byte.
  if (json.length <= Math.min(limits.maxRequestValues, LARGE_BODY)) {
    const text = json.toString();
    if (!MAY_BE_RESPELLED.test(text)) return parseWhole(text);
  }
  const apart = await runPaced(scanJson(json, limits));
  if (apart.length === 0) return parseWhole(json.toString());
  // Only the parse of the whole can say where a mistake is.
  const value = await runPaced(parseInParts(json, apart)).catch(() => parseWhole(json.toString()));
  releaseBody(request);
  return value;
}

function parseWhole(text: string): unknown {
  try {
    return text.trim() === '' ? undefined : JSON.parse(text);
  } catch (error) {
    throw new Fault('parseError', messageOf(error));
  }
}

/** Reads some values one by one, so that the body is never one string, other calls get in between, and digits are kept. */
function* parseInParts(json: Buffer, apart: readonly Span[]): Steps<unknown> {
  const marker = randomSecret(12);
  const parts: unknown[] = [];
  let [frame, copied] = ['', 0];
  for (const [start, end] of apart) {
    frame += `${json.toString('utf8', copied, start)}"${marker}${parts.length}"`;
    const written = json.toString('utf8', start, end);
    const value: unknown = JSON.parse(written);
    parts.push(typeof value === 'number' ? new Spelled(value, written) : value);
    copied = end;
    yield;
  }
  return JSON.parse(frame + json.toString('utf8', copied), function (this: object, name, value: unknown) {
    if (typeof value !== 'string' || !value.startsWith(marker)) return value;
    const part = parts[Number(value.slice(marker.length))];
    if (!(part instanceof Spelled)) return part;
    noteSpelling(this, name, part.spelling);
    return part.value;
  }) as unknown;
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
