import { decodeText } from '../../../foundation/base/decode-text.js';
import { Fault, messageOf } from '../../../foundation/base/fault.js';
import type { Steps } from '../../../foundation/base/steps.js';
import type { Call } from '../dispatcher.js';
import type { RpcRequest } from '../wire.js';
import { CallReader } from './call-reader.js';

const CHARACTERS_PER_STEP = 2 ** 16;

export function* decodeCall(request: RpcRequest, maxNesting: number): Steps<Call> {
  const text = textOf(request);
  // PHP clients often print blank lines before the declaration, which XML forbids.
  const start = Math.max(text.search(/\S/), 0);
  const reader = new CallReader(maxNesting, text.slice(0, start).split('\n').length - 1);
  for (let at = start; at < text.length; at += CHARACTERS_PER_STEP) {
    reader.write(text.slice(at, at + CHARACTERS_PER_STEP));
    yield;
  }
  return reader.finish();
}

function textOf({ body, charset }: RpcRequest): string {
  const declared = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(body.toString('latin1', 0, 512))?.[1];
  try {
    // HTTP libraries add a charset of their own without looking, so the document's word counts first.
    return decodeText(body, declared ?? charset);
  } catch (error) {
    throw new Fault('parseError', messageOf(error));
  }
}
