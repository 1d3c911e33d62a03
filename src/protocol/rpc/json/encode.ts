import { randomSecret } from '../../../foundation/base/secrets.js';
import { runPaced } from '../../../foundation/base/steps.js';
import { splitOnce } from '../../../foundation/base/text.js';
import { isLong, longBody, type LongBody } from '../long-body.js';
import { spellingOf } from '../spellings.js';

/** One response, or those of a batch. */
export function encodeJson(response: object): string | Promise<LongBody> {
  if (Array.isArray(response)) return `[${response.map((each: object) => stringify(each)).join(',')}]`;
  if (!('result' in response) || !isLong(response.result)) return stringify(response);
  // A long result is streamed between the two halves of the response, which a marker in its place divides.
  const marker = randomSecret();
  const [head, tail = ''] = splitOnce(stringify(response, { result: marker }), marker);
  return runPaced(longBody([head, tail], response.result, (text) => JSON.stringify(text).slice(1, -1)));
}

/** A numeric id that a double cannot hold is sent back exactly as it was written. */
function stringify(response: object, replaced?: object): string {
  const id = spellingOf(response, 'id');
  if (id === undefined) return JSON.stringify(replaced ? { ...response, ...replaced } : response);
  const marker = randomSecret();
  return JSON.stringify({ ...response, ...replaced, id: marker }).replace(`"${marker}"`, id);
}

/** How many bytes of a response come before its result. They hold the id. */
export function echoedBytes(json: string): number {
  return json.startsWith('{') ? Buffer.byteLength(json.slice(0, Math.max(json.indexOf(',"result":'), 0))) : 0;
}
