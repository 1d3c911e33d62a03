import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

/** Content that is prepared once and sent many times. */
export interface StaticAsset {
  readonly plain: Buffer;
  readonly gzipped: Buffer;
  readonly etag: string;
}

export async function staticAsset(content: string | Buffer): Promise<StaticAsset> {
  const plain = Buffer.from(content);
  return { plain, gzipped: await promisify(gzip)(plain), etag: hash('sha256', plain).slice(0, 32) };
}
