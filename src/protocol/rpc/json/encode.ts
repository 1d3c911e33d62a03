import { randomSecret } from '../../../foundation/base/secrets.js';
import { runPaced } from '../../../foundation/base/steps.js';
import { splitOnce } from '../../../foundation/base/text.js';
import { isLong, longBody, type LongBody } from '../long-body.js';

export function encodeJson(response: object): string | Promise<LongBody> {
  if (!('result' in response) || !isLong(response.result)) return JSON.stringify(response);
  const marker = randomSecret();
  const [head, tail = ''] = splitOnce(JSON.stringify({ ...response, result: marker }), marker);
  return runPaced(longBody([head, tail], response.result, (text) => JSON.stringify(text).slice(1, -1)));
}
