import type { Context } from 'koa';
import type { LRUCache } from 'lru-cache';
import { pipeline, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32, createGzip, deflateRaw, deflateRawSync } from 'node:zlib';
import type { Domain } from '../../wiki/domain.js';

/** Less fits in one packet as it is. */
const LEAST_BYTES = 1024;
/** More is deflated off the event loop. */
const MOST_BYTES_AT_ONCE = 2 ** 15;
const MOST_BYTES_CACHED = 2 ** 21;
const LONGEST_STORED_BLOCK = 0xffff;
const FAST = { level: 3 };

// RFC 1952: deflate, with no name and no time.
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);

const deflateInBackground = promisify(deflateRaw);

/** Compresses replies for callers who ask. What is sent again and again is compressed once. */
export class Compressor {
  private readonly isOn: boolean;
  /** By checksum. The bytes are compared as well, since anyone can make two texts share one. */
  private readonly known: LRUCache<number, { readonly plain: Buffer; readonly deflated: Buffer }>;
  private lastAsked = { header: '', takesGzip: false };

  constructor({ settings, freshness, caches }: Domain) {
    this.isOn = settings.compressReplies;
    this.known = caches.cache('compressed', ({ plain, deflated }) => plain.length + deflated.length);
    freshness.onPurge(() => this.known.clear());
  }

  /** Whether to compress a reply of this length. If so, its headers now say that it is. */
  negotiate(ctx: Context, length: number): boolean {
    if (!this.isOn || length < LEAST_BYTES) return false;
    const header = ctx.get('accept-encoding');
    if (header !== this.lastAsked.header)
      this.lastAsked = { header, takesGzip: ctx.acceptsEncodings('gzip', 'identity') === 'gzip' };
    if (ctx.method !== 'POST') ctx.vary('Accept-Encoding');
    if (this.lastAsked.takesGzip) ctx.set('Content-Encoding', 'gzip');
    return this.lastAsked.takesGzip;
  }

  /**
   * The first `echoed` bytes repeat the request, and go into a block of their own, uncompressed. So the reply's length
   * says nothing of how they resemble the rest (BREACH), and the rest is the same for every caller.
   */
  async gzip(body: Buffer, echoed = 0): Promise<Buffer> {
    const [head, rest] = [body.subarray(0, echoed), body.subarray(echoed)];
    const checksum = crc32(rest);
    const trailer = Buffer.allocUnsafe(8);
    trailer.writeUInt32LE(echoed > 0 ? crc32(body) : checksum);
    trailer.writeUInt32LE(body.length % 2 ** 32, 4);
    const known = this.known.get(checksum);
    const deflated = known?.plain.equals(rest) ? known.deflated : await this.deflate(rest, checksum);
    return Buffer.concat([GZIP_HEADER, ...storedBlocks(head), deflated, trailer]);
  }

  gzipStream(plain: Readable): Readable {
    // An error ends the stream that is returned, and so reaches its reader.
    return pipeline(plain, createGzip(FAST), () => undefined);
  }

  private async deflate(plain: Buffer, checksum: number): Promise<Buffer> {
    const deflated =
      plain.length <= MOST_BYTES_AT_ONCE
        ? deflateRawSync(plain, FAST)
        : await deflateInBackground(plain, FAST);
    if (plain.length <= MOST_BYTES_CACHED)
      this.known.set(checksum, { plain: ownCopy(plain), deflated: ownCopy(deflated) });
    return deflated;
  }
}

/** RFC 1951 §3.2.4. */
function* storedBlocks(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += LONGEST_STORED_BLOCK) {
    const block = bytes.subarray(start, start + LONGEST_STORED_BLOCK);
    const header = Buffer.alloc(5);
    header.writeUInt16LE(block.length, 1);
    header.writeUInt16LE(block.length ^ 0xffff, 3);
    yield* [header, block];
  }
}

/** A view would keep the larger buffer behind it alive, and that may be written to again. */
function ownCopy(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}
