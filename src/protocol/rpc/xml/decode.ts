import { StringDecoder } from 'node:string_decoder';
import { isLatin1OrAscii } from '../../../foundation/base/decode-text.js';
import type { Steps } from '../../../foundation/base/steps.js';
import type { Call } from '../dispatcher.js';
import { utf8Of, type RequestLimits, type RpcRequest } from '../wire.js';
import { CallReader } from './call-reader.js';
import { withBytesUnescaped } from './escaped-bytes.js';

const BYTES_PER_STEP = 2 ** 16;
const OPENING_BRACKET = 0x3c;

export function* decodeCall(request: RpcRequest, limits: RequestLimits): Steps<Call> {
  const declared = declaredEncoding(request.body);
  const utf8 = utf8Of(request, actualEncoding(request.body, declared ?? request.charset));
  const bytes = isLatin1OrAscii(declared) ? yield* withBytesUnescaped(utf8) : utf8;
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

/** HTTP libraries add a charset of their own without looking, so the XML declaration counts first. */
function declaredEncoding(body: Buffer): string | undefined {
  return /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(body.toString('latin1', 0, 512))?.[1];
}

/** A document starts with an ASCII character, so UTF-16 has a zero in its first two bytes (XML 1.0, appendix F). */
function actualEncoding(body: Buffer, label = 'utf-8'): string {
  if (body[0] === 0) return 'utf-16be';
  if (body[1] === 0) return 'utf-16le';
  // .NET declares UTF-16 for XML built in a string, and then sends UTF-8. A byte-order mark overrides this.
  return /^utf-?16/i.test(label) ? 'utf-8' : label;
}
