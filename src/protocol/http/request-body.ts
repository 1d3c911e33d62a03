import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { Fault, limitExceeded, quote } from '../../foundation/base/fault.js';
import type { BodyDigest } from '../../foundation/events/wiki-events.js';
import type { Site } from './site.js';

export interface BodyRules {
  /** The setting that limits its size. */
  readonly limit: 'maxBodyBytes' | 'maxAnonymousBodyBytes' | 'maxMediaBytes';
  readonly digest?: BodyDigest | undefined;
}

const DISCARD_MS = 5000;
/** A client that sends less than this in `stallSeconds` counts as stalled. */
const LEAST_PROGRESS = 1024;

const DECOMPRESSORS = new Map([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

/** The body as it arrives. A wrong digest shows only at the end, so commit nothing until then. */
export async function* bodyChunks(
  site: Site,
  request: IncomingMessage,
  rules: BodyRules,
): AsyncGenerator<Buffer> {
  const { settings } = site.wiki;
  const { limit, digest } = rules;
  if (Number(request.headers['content-length']) > settings[limit]) throw tooLarge(site, rules);
  const hash = digest && createHash(digest.algorithm);
  let [size, sizeAtLastLook] = [0, 0];
  const dropIfStalled = (): void => {
    // If bytes are waiting to be read, the server is slow and the client has not stalled.
    if (size - sizeAtLastLook < LEAST_PROGRESS && request.readableLength === 0 && !request.complete)
      request.destroy();
    sizeAtLastLook = size;
  };
  const watch = request.complete ? undefined : setInterval(dropIfStalled, settings.stallSeconds * 1000);
  try {
    for await (const chunk of chunksOf(request)) {
      size += chunk.length;
      if (size > settings[limit]) throw tooLarge(site, rules);
      hash?.update(chunk);
      yield chunk;
    }
  } catch (cause) {
    throw cause instanceof Fault ? cause : new Fault('invalidRequest', 'the body broke off', { cause });
  } finally {
    clearInterval(watch);
  }
  if (digest && hash?.digest('base64') !== digest.base64) throw digest.mismatch();
}

function chunksOf(request: IncomingMessage): AsyncIterable<Buffer> | Buffer[] {
  // A small body is usually all here by now, and a stream's iterator would cost more than reading it.
  if (request.complete && !request.destroyed)
    return request.readableLength > 0 ? [request.read() as Buffer] : [];
  // Left open on a fault, so that the fault can still be sent.
  return request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
}

/** Gives `use` the whole body, decompressed, and counts it against the server's memory until that is done. */
export async function withBody<Result>(
  site: Site,
  request: IncomingMessage,
  rules: BodyRules,
  use: (body: Buffer) => Result | Promise<Result>,
): Promise<Result> {
  const { bytes } = site.capacity;
  let held = 0;
  const hold = (amount: number): void => {
    bytes.take(amount, held);
    held += amount;
  };
  // Node.js emits a request before it parses the body. After one turn, a small body can be read in one piece.
  if (!request.complete) await nextTurn();
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of bodyChunks(site, request, rules)) {
      hold(chunk.length);
      chunks.push(chunk);
    }
    const sent = Buffer.concat(chunks.splice(0));
    const encoding = contentEncoding(request);
    if (!encoding) return await use(sent);
    // What it will grow to is not known beforehand.
    const most = Math.min(site.wiki.settings[rules.limit], sent.length * 1000);
    hold(most);
    return await use(await decompress(site, sent, encoding, rules));
  } finally {
    bytes.release(held);
  }
}

/** Empty for none. Some clients put their charset in this header. */
export function contentEncoding(request: IncomingMessage): string {
  return (
    request.headers['content-encoding']
      ?.trim()
      .toLowerCase()
      .replace(/^(identity|utf-?8)$/, '') ?? ''
  );
}

async function decompress(site: Site, sent: Buffer, encoding: string, rules: BodyRules): Promise<Buffer> {
  const decompressor = DECOMPRESSORS.get(encoding);
  if (!decompressor)
    throw new Fault('invalidRequest', `Content-Encoding ${quote(encoding)} is unknown; use gzip`);
  try {
    return await decompressor(sent, { maxOutputLength: site.wiki.settings[rules.limit] });
  } catch (cause) {
    if (cause instanceof RangeError) throw tooLarge(site, rules);
    throw new Fault('parseError', `the body is not valid ${encoding}`, { cause });
  }
}

/** The fields of a form-encoded body, if that is what the request has. */
export async function readForm(site: Site, request: IncomingMessage): Promise<URLSearchParams | undefined> {
  if (!/^\s*application\/x-www-form-urlencoded/i.test(request.headers['content-type'] ?? ''))
    return undefined;
  const form = await withBody(
    site,
    request,
    { limit: 'maxAnonymousBodyBytes' },
    (body) => new URLSearchParams(body.toString()),
  );
  for (const [name, value] of form) {
    if (value.includes('\0')) throw new Fault('invalidParams', `${quote(name)} has a NUL character`);
  }
  return form;
}

/** Most clients read no reply until they have sent everything, and would see only a broken pipe. */
export async function discardBody(request: IncomingMessage): Promise<void> {
  if (request.complete) return;
  await finished(request.resume(), { signal: AbortSignal.timeout(DISCARD_MS) }).catch(() => undefined);
}

function tooLarge({ wiki }: Site, { limit }: BodyRules): Fault {
  return limitExceeded('the request body is too large', limit, wiki.settings[limit]);
}
