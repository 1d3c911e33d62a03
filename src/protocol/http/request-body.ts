import type { Context } from 'koa';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Transform } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { CHUNK_BYTES } from '../../content/media/blob-store.js';
import { anonymous, type Actor } from '../../foundation/base/actor.js';
import { concatChunks } from '../../foundation/base/binary.js';
import { Fault, limitExceeded, quote } from '../../foundation/base/fault.js';
import { runPaced, type Steps } from '../../foundation/base/steps.js';
import type { BodyDigest } from '../../foundation/events/wiki-events.js';
import { LARGE_BODY } from '../rpc/wire.js';
import type { Claim } from './capacity.js';
import { askForBody, isBodyHeldBack } from './continuation.js';
import type { Site } from './site.js';

export interface BodyRules {
  /** The setting that limits its size. */
  readonly limit: 'maxBodyBytes' | 'maxAnonymousBodyBytes' | 'maxMediaBytes';
  readonly digest?: BodyDigest | undefined;
}

/** What a file takes of the memory while it is sent or received. */
export const HELD_WHILE_STREAMING = 2 * CHUNK_BYTES;

const DISCARD_MS = 5000;
const PEEK_MS = 1000;
/** A client that sends less than this in `stallSeconds` counts as stalled. */
const LEAST_PROGRESS = 1024;

const DECOMPRESSORS = new Map<string, (options: { chunkSize: number }) => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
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
  askForBody(request);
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

export function streamedFile(
  site: Site,
  request: IncomingMessage,
  digest: BodyDigest | undefined,
  claim: Claim,
): AsyncGenerator<Buffer> {
  claim.addToBody(Math.min(Number(request.headers['content-length'] ?? Infinity), HELD_WHILE_STREAMING));
  return bodyChunks(site, request, { limit: 'maxMediaBytes', digest });
}

function chunksOf(request: IncomingMessage): AsyncIterable<Buffer> | Buffer[] {
  // A small body is usually all here by now, and a stream's iterator would cost more than reading it.
  if (request.complete && !request.destroyed)
    return request.readableLength > 0 ? [request.read() as Buffer] : [];
  // Left open on a fault, so that the fault can still be sent.
  return request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
}

export function bodyLimitFor({ wiki: { settings } }: Site, { user }: Actor): BodyRules['limit'] {
  return !user && settings.maxAnonymousBodyBytes < settings.maxBodyBytes
    ? 'maxAnonymousBodyBytes'
    : 'maxBodyBytes';
}

/** The whole body, decompressed. It counts against the server's memory for as long as the claim lasts. */
export async function readBody(
  site: Site,
  request: IncomingMessage,
  rules: BodyRules,
  claim: Claim,
): Promise<Buffer> {
  // Node.js emits a request before it parses the body. After one turn, a small body can be read in one piece.
  if (!request.complete) await setImmediate();
  const limit = site.wiki.settings[rules.limit];
  const stated = Number(request.headers['content-length']);
  const chunks = bodyChunks(site, request, rules);
  const sent = await (stated > LARGE_BODY && stated <= limit
    ? fill(chunks, stated, claim)
    : collect(chunks, claim));
  const encoding = contentEncoding(request);
  return encoding ? collect(decompressed(site, sent, encoding, rules), claim) : sent;
}

/** Reserves all at once, so that large bodies cannot each get half of what they need. */
async function fill(chunks: AsyncIterable<Buffer>, length: number, claim: Claim): Promise<Buffer> {
  claim.addToBody(length);
  return concatChunks(chunks, length);
}

async function collect(chunks: AsyncIterable<Buffer>, claim: Claim): Promise<Buffer> {
  const all: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    claim.addToBody(chunk.length);
    all.push(chunk);
    length += chunk.length;
  }
  return length > LARGE_BODY ? runPaced(joined(all, length)) : Buffer.concat(all);
}

function* joined(chunks: readonly Buffer[], length: number): Steps<Buffer> {
  const whole = Buffer.allocUnsafe(length);
  let filled = 0;
  for (const chunk of chunks) {
    filled += chunk.copy(whole, filled);
    yield;
  }
  return whole;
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

async function* decompressed(
  site: Site,
  sent: Buffer,
  encoding: string,
  rules: BodyRules,
): AsyncGenerator<Buffer> {
  const decompressor = DECOMPRESSORS.get(encoding)?.({ chunkSize: 2 ** 16 });
  if (!decompressor)
    throw new Fault('invalidRequest', `Content-Encoding ${quote(encoding)} is unknown; use gzip`);
  let size = 0;
  try {
    for await (const chunk of decompressor.end(sent) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > site.wiki.settings[rules.limit]) throw tooLarge(site, rules);
      yield chunk;
    }
  } catch (cause) {
    throw cause instanceof Fault
      ? cause
      : new Fault('parseError', `the body is not valid ${encoding}`, { cause });
  }
}

/** The fields of a form-encoded body, if that is what the request has. */
export async function readForm(site: Site, ctx: Context): Promise<URLSearchParams | undefined> {
  if (!/^\s*application\/x-www-form-urlencoded/i.test(ctx.get('content-type'))) return undefined;
  const form = await site.capacity.during(ctx.res, async (claim) => {
    claim.assignTo(anonymous(site.origins.address(ctx)));
    return new URLSearchParams(
      String(await readBody(site, ctx.req, { limit: 'maxAnonymousBodyBytes' }, claim)),
    );
  });
  for (const [name, value] of form) {
    if (value.includes('\0')) throw new Fault('invalidParams', `${quote(name)} has a NUL character`);
  }
  return form;
}

/** The first bytes of a body that is not going to be read. Empty if they are compressed, or slow to come. */
export async function peekAtBody(request: IncomingMessage): Promise<Buffer> {
  if (contentEncoding(request) || isBodyHeldBack(request)) return Buffer.alloc(0);
  if (!request.complete && request.readableLength === 0)
    await once(request, 'readable', { signal: AbortSignal.timeout(PEEK_MS) }).catch(() => undefined);
  return (request.read() as Buffer | null) ?? Buffer.alloc(0);
}

/** Most clients read no reply until they have sent everything, and would see only a broken pipe. */
export async function discardBody(request: IncomingMessage): Promise<void> {
  if (request.complete || isBodyHeldBack(request)) return;
  await finished(request.resume(), { signal: AbortSignal.timeout(DISCARD_MS) }).catch(() => undefined);
}

function tooLarge({ wiki }: Site, { limit }: BodyRules): Fault {
  return limitExceeded('the request body is too large', limit, wiki.settings[limit]);
}

export function mediaTypeOfBody(ctx: Context): string {
  return ctx.request.type.trim().toLowerCase();
}
