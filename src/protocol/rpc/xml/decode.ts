import { StringDecoder } from 'node:string_decoder';
import type { Steps } from '../../../foundation/base/steps.js';
import type { Call } from '../dispatcher.js';
import { type RpcRequest, utf8Of, type RequestLimits } from '../wire.js';
import { CallReader } from './call-reader.js';

const BYTES_PER_STEP = 2 ** 16;
const OPENING_BRACKET = 0x3c;

export function* decodeCall(request: RpcRequest, limits: RequestLimits): Steps<Call> {
  const bytes = utf8Of(request, declaredEncoding(request.body));
  // PHP clients often print blank lines before the declaration, which XML forbids.
  const blanks =
    /^\s*/.exec(bytes[0] === OPENING_BRACKET ? '' : bytes.toString('utf8', 0, BYTES_PER_STEP))?.[0] ?? '';
  const reader = new CallReader(limits, blanks.split('\n').length - 1);
  const decoder = new StringDecoder();
  for (let at = Buffer.byteLength(blanks); at < bytes.length; at += BYTES_PER_STEP) {
    reader.write(decoder.write(bytes.subarray(at, at + BYTES_PER_STEP)));
    yield;
  }
  return reader.finish();
}

/** HTTP libraries add a charset of their own without looking, so the document's word counts first. */
function declaredEncoding(body: Buffer): string | undefined {
  return /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(body.toString('latin1', 0, 512))?.[1];
}
