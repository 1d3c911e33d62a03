import { Fault, limitExceeded, messageOf, quote } from '../../../foundation/base/fault.js';
import { randomSecret } from '../../../foundation/base/secrets.js';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import { releaseBody, utf8Of, type RequestLimits, type RpcRequest } from '../wire.js';
import { survey, type Span } from './survey.js';

const LARGE_BODY = 2 ** 18;

/** Undefined for a blank body. */
export async function decodeJson(request: RpcRequest, limits: RequestLimits): Promise<unknown> {
  const json = utf8Of(request);
  // No value is shorter than a byte.
  if (json.length <= Math.min(limits.maxRequestValues, LARGE_BODY)) return parseWhole(json);
  const strings = await runPaced(survey(json, limits));
  if (json.length <= LARGE_BODY || strings.length === 0) return parseWhole(json);
  // Only the parse of the whole can say where a mistake is.
  const value = await runPaced(parseInParts(json, strings)).catch(() => parseWhole(json));
  releaseBody(request);
  return value;
}

function parseWhole(json: Buffer): unknown {
  const text = json.toString();
  try {
    return text.trim() === '' ? undefined : JSON.parse(text);
  } catch (error) {
    throw new Fault('parseError', messageOf(error));
  }
}

/** Reads the long strings one by one, so that the body is never one string, and other calls get in between. */
function* parseInParts(json: Buffer, strings: readonly Span[]): Steps<unknown> {
  const marker = randomSecret(12);
  const texts: unknown[] = [];
  let [frame, copied] = ['', 0];
  for (const [start, end] of strings) {
    frame += `${json.toString('utf8', copied, start)}"${marker}${texts.length}"`;
    texts.push(JSON.parse(json.toString('utf8', start, end)));
    copied = end;
    yield;
  }
  return JSON.parse(frame + json.toString('utf8', copied), (_name, value: unknown) =>
    typeof value === 'string' && value.startsWith(marker) ? texts[Number(value.slice(marker.length))] : value,
  ) as unknown;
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
