import type { Context } from 'koa';
import { pipeline, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import { constants, crc32, createGzip, deflateRaw, gzip, gzipSync } from 'node:zlib';
import type { Domain } from '../../wiki/domain.js';

/** Less fits in one packet as it is. */
const LEAST_BYTES = 1024;
const FAST = { level: 3 };

const UNFINISHED_AND_STORED = { level: constants.Z_NO_COMPRESSION, finishFlush: constants.Z_SYNC_FLUSH };

const gzipInBackground = promisify(gzip);
const deflateInBackground = promisify(deflateRaw);

/** Compresses replies for callers who ask. */
export class Compressor {
  private readonly isOn: boolean;
  /** For the replies that a wire has cached. */
  private readonly gzipped = new WeakMap<Buffer, Buffer>();

  constructor({ settings }: Domain) {
    this.isOn = settings.compressReplies;
  }

  /** Whether to compress a reply of this length. If so, its headers now say that it is. */
  negotiate(ctx: Context, length: number): boolean {
    if (!this.isOn || length < LEAST_BYTES) return false;
    if (ctx.method !== 'POST') ctx.vary('Accept-Encoding');
    const takesGzip = 'accept-encoding' in ctx.headers && ctx.acceptsEncodings('gzip', 'identity') === 'gzip';
    if (takesGzip) ctx.set('Content-Encoding', 'gzip');
    return takesGzip;
  }

  /**
   * The first `echoed` bytes repeat the request. They are stored uncompressed, and the rest is deflated apart, so that
   * the reply's length says nothing of how the two resemble each other (BREACH).
   */
  async gzip(body: Buffer, echoed = 0): Promise<Buffer> {
    if (echoed === 0) {
      const gzipped = this.gzipped.get(body) ?? (await gzipInBackground(body, FAST));
      // A copy, since zlib's result is a slice of a larger buffer.
      if (!this.gzipped.has(body)) this.gzipped.set(body, Buffer.from(gzipped));
      return gzipped;
    }
    // Node.js cannot change the level within a gzip stream, so this one is ended by hand (RFC 1952 §2.3).
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(crc32(body));
    trailer.writeUInt32LE(body.length, 4);
    const start = gzipSync(body.subarray(0, echoed), UNFINISHED_AND_STORED);
    return Buffer.concat([start, await deflateInBackground(body.subarray(echoed), FAST), trailer]);
  }

  gzipStream(plain: Readable): Readable {
    // An error ends the stream that is returned, and so reaches its reader.
    return pipeline(plain, createGzip(FAST), () => undefined);
  }
}
