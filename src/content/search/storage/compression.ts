import { promisify } from 'node:util';
import { constants, deflateRaw, inflateRaw } from 'node:zlib';

/** A usual page stays as it is, which is fastest. A large one must fit a database's packet, and not hold the write lock for long. */
const LARGE_BYTES = 32 * 1024;
/** Nothing else starts with it: a segment starts with the length of a term, and shown text with a sign. */
const DEFLATED = 0;

export async function compress(bytes: Buffer): Promise<Buffer> {
  if (bytes.length < LARGE_BYTES) return bytes;
  const deflated = await promisify(deflateRaw)(bytes, { level: constants.Z_BEST_SPEED });
  return Buffer.concat([Buffer.of(DEFLATED), deflated]);
}

export async function decompress(bytes: Buffer): Promise<Buffer> {
  return bytes[0] === DEFLATED ? promisify(inflateRaw)(bytes.subarray(1)) : bytes;
}
