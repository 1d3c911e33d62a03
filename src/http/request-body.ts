import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { Fault, limitExceeded, quote } from '../base/fault.js';
import type { BodyDigest } from '../events/catalogue.js';

export interface BodyLimit {
  readonly setting: string;
  readonly bytes: number;
}

const DISCARD_MS = 5000;

const DECOMPRESSORS = new Map([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

/** The body as it arrives. A wrong digest shows only at the end, so commit nothing until then. */
export async function* bodyChunks(
  request: IncomingMessage,
  limit: BodyLimit,
  digest: BodyDigest | undefined,
): AsyncGenerator<Buffer> {
  if (Number(request.headers['content-length']) > limit.bytes) throw tooLarge(limit);
  const hash = digest && createHash(digest.algorithm);
  let size = 0;
  try {
    // Left open on a fault, so that the fault can still be sent.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limit.bytes) throw tooLarge(limit);
      hash?.update(chunk);
      yield chunk;
    }
  } catch (cause) {
    throw cause instanceof Fault ? cause : new Fault('invalidRequest', 'the body broke off', { cause });
  }
  if (digest && hash?.digest('base64') !== digest.base64) throw digest.mismatch();
}

/** The whole body, decompressed. The limit holds before and after. */
export async function readBody(
  request: IncomingMessage,
  limit: BodyLimit,
  digest: BodyDigest | undefined,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyChunks(request, limit, digest)) chunks.push(chunk);
  const sent = Buffer.concat(chunks);

  const encoding = request.headers['content-encoding']?.trim().toLowerCase() ?? '';
  // Some clients put their charset in this header.
  if (/^(identity|utf-?8|)$/.test(encoding)) return sent;
  const decompress = DECOMPRESSORS.get(encoding);
  if (!decompress)
    throw new Fault('invalidRequest', `Content-Encoding ${quote(encoding)} is unknown; use gzip`);
  try {
    return await decompress(sent, { maxOutputLength: limit.bytes });
  } catch (cause) {
    if (cause instanceof RangeError) throw tooLarge(limit);
    throw new Fault('parseError', `the body is not valid ${encoding}`, { cause });
  }
}

/** Most clients read no reply until they have sent everything, and would see only a broken pipe. */
export async function discardBody(request: IncomingMessage): Promise<void> {
  if (request.complete) return;
  await finished(request.resume(), { signal: AbortSignal.timeout(DISCARD_MS) }).catch(() => undefined);
}

function tooLarge({ setting, bytes }: BodyLimit): Fault {
  return limitExceeded('the request body is too large', setting, bytes);
}
