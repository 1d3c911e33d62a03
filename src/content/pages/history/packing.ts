import { promisify } from 'node:util';
import { crc32, deflateRaw, inflateRawSync } from 'node:zlib';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import { decodePieces, encodePieces, piecesOf, through, type Piece } from './delta.js';

/** The weight of older revisions that may be made from one text. It bounds what a read has to fetch. */
const HEAVIEST_CHAIN = 24;
/** A chain that is that heavy by its bytes alone has this share of the text's, and of at least a short page's. */
const [CHAIN_SHARE, SHORT_PAGE] = [1 / 3, 16_384];
const SHORTEST_DEFLATED = 200;
/** A byte for the form, and the CRC-32 of the whole text. */
const HEAD_BYTES = 5;
const [PLAIN, DEFLATED] = [0, 1];
const NOTHING = Buffer.alloc(0);

const deflate = promisify(deflateRaw);

/** An old revision's text as it is stored. */
export interface Packing {
  readonly bytes: Buffer;
  /** The weight of the chain that ends with it, which now hangs on its base. 0 if it needs no base. */
  readonly chain: number;
}

/** What a packed revision adds to its chain. */
export function weightOf(packedBytes: number, textBytes: number): number {
  return 1 + Math.floor((HEAVIEST_CHAIN * packedBytes) / (CHAIN_SHARE * Math.max(textBytes, SHORT_PAGE)));
}

/**
 * Packs a text against that of a later revision, unless the chain that hangs on it would grow too heavy. The result
 * has been unpacked again and compared.
 */
export async function pack(text: string, later: string | undefined, chain: number): Promise<Packing> {
  const own = Buffer.from(text);
  if (later && chain < HEAVIEST_CHAIN) {
    const bytes = await packAgainst(own, Buffer.from(later));
    const heavier = chain + weightOf(bytes.length, own.length);
    if (heavier <= HEAVIEST_CHAIN) return { bytes, chain: heavier };
  }
  return { bytes: await packAgainst(own, NOTHING), chain: 0 };
}

async function packAgainst(text: Buffer, base: Buffer): Promise<Buffer> {
  const plain = await runPaced(encodePieces(await runPaced(piecesOf(text, base))));
  const isDeflated = plain.length >= SHORTEST_DEFLATED;
  const bytes = Buffer.concat([Buffer.alloc(HEAD_BYTES), isDeflated ? await deflate(plain) : plain]);
  bytes.writeUInt32LE(crc32(text), bytes.writeUInt8(isDeflated ? DEFLATED : PLAIN));
  if (!(await unpack([bytes], base)).equals(text)) throw new Error('A revision came out of packing changed');
  return bytes;
}

/** Each of `chain` is made from the next, and the last from `base`. It throws unless the checksum holds. */
export async function unpack(chain: readonly Buffer[], base: Buffer = NOTHING): Promise<Buffer> {
  const text = Buffer.concat(await runPaced(bytesOf(chain, base)));
  if (crc32(text) !== chain[0]?.readUInt32LE(1)) throw new Error('its checksum is wrong');
  return text;
}

function* bytesOf(chain: readonly Buffer[], base: Buffer): Steps<Buffer[]> {
  let pieces: Piece[] | undefined;
  for (const packed of chain) {
    const own = yield* piecesIn(packed);
    pieces = pieces ? yield* through(pieces, own) : own;
  }
  return (yield* through(pieces ?? [], [base])) as Buffer[];
}

function piecesIn(packed: Buffer): Steps<Piece[]> {
  const body = packed.subarray(HEAD_BYTES);
  return decodePieces(packed[0] === DEFLATED ? inflateRawSync(body) : body);
}

/** Packs each of some revisions, oldest first, against the next of its page that has a text. */
export async function packInOrder<
  Old extends { readonly key: number; readonly revision: number; readonly text: string | null },
>(revisions: readonly Old[]): Promise<(Old & { packed?: PackedRevision })[]> {
  const result: (Old & { packed?: PackedRevision })[] = [...revisions];
  const withText = [...revisions.entries()].filter(([, { text }]) => text !== null);
  let chain = 0;
  for (const [nth, [at, old]] of withText.entries()) {
    const next = withText[nth + 1]?.[1];
    const base = next?.key === old.key ? next : undefined;
    const packing = await pack(old.text ?? '', base?.text ?? undefined, chain);
    result[at] = { ...old, packed: storedForm(packing, base?.revision) };
    ({ chain } = packing);
  }
  return result;
}

/** The columns of a packed revision. */
export type PackedRevision = Readonly<{ packed: Buffer; base_revision: number | null }>;

export function storedForm({ bytes, chain }: Packing, later: number | undefined): PackedRevision {
  return { packed: bytes, base_revision: chain > 0 ? (later ?? null) : null };
}
