import type { Knex } from 'knex';
import { createHash } from 'node:crypto';
import { Fault } from '../../foundation/base/fault.js';
import { type Size } from '../../foundation/base/picture-size.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { insertRows } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import { prepared } from '../../foundation/db/statement.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { sizeInHeader } from './pictures/header.js';

/** Part of the stored format: a byte's chunk is found by dividing by it. */
export const CHUNK_BYTES = 512 * 1024;
const ABANDONED_AFTER_MS = 60 * 60_000;
const TOUCH_EVERY_MS = 60_000;
const CHUNKS_PER_DELETE = 32;

export type ByteSource = AsyncIterable<Buffer> | Iterable<Buffer>;

/** Content that has arrived in full, but belongs to no file yet. */
export interface Upload {
  readonly uploadId: string;
  readonly sha256: string;
  readonly md5: string;
  readonly size: number;
  /** The last chunk is not stored until the commit, so that a small file takes only one transaction. */
  readonly tail: Buffer;
  /** Absent if the first chunk does not tell. */
  readonly picture?: Size | undefined;
}

/** Adds chunks up to an upload. */
export class Tally {
  size = 0;
  tail: Buffer = Buffer.alloc(0);
  private head = this.tail;
  private readonly digests = [createHash('sha256'), createHash('md5')] as const;

  add(chunk: Buffer): void {
    if (this.size === 0) this.head = chunk;
    for (const digest of this.digests) digest.update(chunk);
    this.size += (this.tail = chunk).length;
  }

  async upload(uploadId: string): Promise<Upload> {
    const { size, tail, head, digests } = this;
    const [sha256, md5] = [digests[0].digest('hex'), digests[1].digest('hex')];
    return { uploadId, sha256, md5, size, tail, picture: await sizeInHeader(head, size) };
  }
}

const selectChunk = prepared<{ uploadId: string; position: number }, { bytes: Buffer }>(
  (knex, { uploadId, position }) =>
    knex('blob_chunks').select('bytes').where({ upload_id: uploadId, position }),
);

/** File contents in chunks, each distinct content once. Chunks are written outside the wiki's write lock. */
export class BlobStore {
  constructor(private readonly database: Database) {}

  /** Stores `content` and lets `commit` adopt it. Whatever is not adopted is removed. */
  async receive<Result>(content: ByteSource, commit: (upload: Upload) => Promise<Result>): Promise<Result> {
    const { writer } = this.database;
    const uploadId = randomSecret(12);
    const tally = new Tally();
    let touchedAt = 0;
    try {
      for await (const chunk of inChunks(content)) {
        const { size, tail } = tally;
        if (size > 0 && Date.now() - touchedAt > TOUCH_EVERY_MS)
          touchedAt = await this.touch(uploadId, touchedAt);
        if (size > 0) await insertChunk(writer, uploadId, size / CHUNK_BYTES - 1, tail);
        tally.add(chunk);
      }
      return await commit(await tally.upload(uploadId));
    } finally {
      // If the database is what failed, the sweep finds the chunks later.
      if (touchedAt > 0) await this.discard(uploadId).catch(() => undefined);
    }
  }

  /** `end` is exclusive. */
  read({ uploadId, size }: Pick<Upload, 'uploadId' | 'size'>, start = 0, end = size): AsyncGenerator<Buffer> {
    return readBlob(this.database.reader, uploadId, start, end);
  }

  async removeExpired(): Promise<void> {
    const stalled = this.database.reader('uploads').where('touched_at', '<', Date.now() - ABANDONED_AFTER_MS);
    for (const uploadId of await stalled.pluck<string[]>('upload_id')) await this.discard(uploadId);
  }

  private async touch(uploadId: string, before: number): Promise<number> {
    const uploads = this.database.writer('uploads');
    const now = Date.now();
    if (before === 0) await uploads.insert({ upload_id: uploadId, touched_at: now });
    else await uploads.where({ upload_id: uploadId, touched_at: before }).update({ touched_at: now });
    return now;
  }

  /** Removes the chunks of an upload, unless a file has adopted them. */
  async discard(uploadId: string): Promise<void> {
    const own = { upload_id: uploadId };
    // Under the write lock, so that an upload is either adopted or given up, and never both.
    const isUnused = await this.database.write(async ({ knex }) => {
      await knex('uploads').where(own).update({ touched_at: 0 });
      return (await knex('uploads').where(own).first<unknown>()) !== undefined;
    });
    if (!isUnused) return;
    const { writer } = this.database;
    for (;;) {
      const positions = await writer('blob_chunks')
        .where(own)
        .limit(CHUNKS_PER_DELETE)
        .pluck<number[]>('position');
      if (positions.length === 0) break;
      await writer('blob_chunks').where(own).whereIn('position', positions).delete();
    }
    await writer('uploads').where(own).delete();
  }
}

/** Makes an upload's content permanent, unless the same content is stored already. */
export async function adopt({ knex }: Transaction, upload: Upload): Promise<void> {
  const { uploadId, sha256, md5, size, tail, picture } = upload;
  if (await knex('blobs').where({ sha256 }).first<unknown>('sha256')) return;
  // Deleting the row takes the chunks that are stored already out of the clean-up's reach.
  const hasChunks = size > tail.length;
  if (
    hasChunks &&
    !(await knex('uploads').where({ upload_id: uploadId }).where('touched_at', '>', 0).delete())
  )
    throw new Fault('unavailable', 'the upload stalled for too long; send it again');
  const position = (size - tail.length) / CHUNK_BYTES;
  if (size > 0) await insertChunk(knex, uploadId, position, tail);
  const [width, height] = [picture?.width ?? null, picture?.height ?? null];
  await insertRows(knex, 'blobs', [{ sha256, md5, size, upload_id: uploadId, width, height }]);
}

/** Gives up those of these contents that no revision has any more. Gives the uploads to `discard`. */
export async function releaseUnused({ knex }: Transaction, contents: readonly string[]): Promise<string[]> {
  const released: string[] = [];
  for (const sha256 of new Set(contents)) {
    if (await knex('media_revisions').where({ sha256 }).first<unknown>('revision')) continue;
    for (const uploadId of await knex('blobs').where({ sha256 }).pluck<string[]>('upload_id')) {
      await knex('uploads').insert({ upload_id: uploadId, touched_at: 0 });
      released.push(uploadId);
    }
    for (const table of ['blobs', 'thumbnails', 'file_texts']) await knex(table).where({ sha256 }).delete();
  }
  return released;
}

export async function* readBlob(
  knex: Knex,
  uploadId: string,
  start: number,
  end: number,
): AsyncGenerator<Buffer> {
  for (let position = Math.floor(start / CHUNK_BYTES); position * CHUNK_BYTES < end; position++) {
    const [row] = await selectChunk(knex, { uploadId, position });
    if (!row) throw new Error(`chunk ${position} of the upload ${uploadId} is missing`);
    const offset = position * CHUNK_BYTES;
    yield row.bytes.subarray(Math.max(start - offset, 0), end - offset);
  }
}

function insertChunk(knex: Knex, uploadId: string, position: number, bytes: Buffer): Promise<void> {
  return insertRows(knex, 'blob_chunks', [{ upload_id: uploadId, position, bytes }]);
}

/** Every chunk but the last is full. */
export async function* inChunks(content: ByteSource): AsyncGenerator<Buffer> {
  let pending: Buffer[] = [];
  let length = 0;
  for await (const piece of content) {
    pending.push(piece);
    length += piece.length;
    if (length < CHUNK_BYTES) continue;
    let rest = joined(pending);
    for (; rest.length >= CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES)) yield rest.subarray(0, CHUNK_BYTES);
    [pending, length] = [[rest], rest.length];
  }
  if (length > 0) yield joined(pending);
}

function joined(pieces: readonly Buffer[]): Buffer {
  return (pieces.length === 1 && pieces[0]) || Buffer.concat(pieces);
}
