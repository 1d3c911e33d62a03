import type { Knex } from 'knex';
import { setTimeout as sleep } from 'node:timers/promises';
import { insertRows } from '../../../foundation/db/bulk.js';
import type { Database } from '../../../foundation/db/database.js';
import { classifyError } from '../../../foundation/db/errors.js';
import { prepared } from '../../../foundation/db/statement.js';
import type { Thumbnail } from './jobs.js';

export type ThumbnailKey = Readonly<Record<'sha256' | 'variant', string>>;

interface Row {
  readonly made_at: number;
  readonly type: string;
  readonly bytes: Buffer | null;
}

/** It is written under the wiki's write lock. */
const LARGEST_THUMBNAIL = 4 * 2 ** 20;
/** What a row takes besides its bytes, so that tiny ones are bounded too. */
const ROW_BYTES = 512;
/** So that endless sizes of one picture do not push all others out. */
const VARIANTS_PER_PICTURE = 32;
/** How long to wait for another process before making it too. That one may have been killed. */
const PATIENCE_MS = 5000;
const POLL_MS = 25;

const selectRow = prepared<ThumbnailKey, Row>((knex, { sha256, variant }) =>
  knex('thumbnails').select('made_at', 'type', 'bytes').where({ sha256, variant }),
);

/** The scaled pictures that all processes share. The oldest make room for the newest. */
export class ThumbnailStore {
  constructor(
    private readonly database: Database,
    private readonly maxBytes: number,
  ) {}

  async read(key: ThumbnailKey): Promise<Thumbnail | undefined> {
    const [row] = await selectRow(this.database.reader, key);
    return row?.bytes ? { type: row.type, bytes: row.bytes } : undefined;
  }

  /** Undefined if it falls to this process to make it, and then to `keep` or `release` it. */
  async claim(key: ThumbnailKey): Promise<Thumbnail | undefined> {
    const claim = { ...key, made_at: Date.now(), position: 0, size: 0, type: '' };
    try {
      await insertRows(this.database.writer, 'thumbnails', [claim]);
      return undefined;
    } catch (error) {
      if (classifyError(error) !== 'duplicate') throw error;
    }
    // Its own wait is not measured by the clock, which may step back.
    for (const started = performance.now(); ;) {
      const [row] = await selectRow(this.database.reader, key);
      if (row?.bytes) return { type: row.type, bytes: row.bytes };
      if (!row || Math.max(Date.now() - row.made_at, performance.now() - started) > PATIENCE_MS)
        return undefined;
      await sleep(POLL_MS);
    }
  }

  async release(key: ThumbnailKey): Promise<void> {
    await this.database
      .writer('thumbnails')
      .where({ ...key, position: 0 })
      .delete();
  }

  async keep(key: ThumbnailKey, { type, bytes }: Thumbnail): Promise<void> {
    const size = bytes.length + ROW_BYTES;
    // Under the lock, so that a purge of the picture comes either before the check or after the row.
    const isKept =
      size <= Math.min(LARGEST_THUMBNAIL, this.maxBytes) &&
      (await this.database.write(async ({ knex }) => {
        if (!(await hasRoomFor(knex, key.sha256))) return false;
        const position = await nextPosition(knex);
        const row = { ...key, made_at: Date.now(), position, size, type, bytes };
        await insertRows(knex, 'thumbnails', [row], { key: ['sha256', 'variant'] });
        await this.trim(knex, position + size);
        return true;
      }));
    if (!isKept) await this.release(key);
  }

  /** Removes the claims of processes that were killed, and what a lowered limit leaves no room for. */
  async removeExpired(): Promise<void> {
    const { writer } = this.database;
    await writer('thumbnails')
      .where({ position: 0 })
      .where('made_at', '<', Date.now() - 60_000)
      .delete();
    await this.trim(writer, await nextPosition(writer));
  }

  private async trim(knex: Knex, end: number): Promise<void> {
    if (end > this.maxBytes + 1)
      await knex('thumbnails')
        .whereBetween('position', [1, end - this.maxBytes - 1])
        .delete();
  }
}

async function hasRoomFor(knex: Knex, sha256: string): Promise<boolean> {
  if (!(await knex('blobs').where({ sha256 }).first<unknown>('size'))) return false;
  return (
    (await knex('thumbnails').where({ sha256 }).pluck<string[]>('variant')).length <= VARIANTS_PER_PICTURE
  );
}

async function nextPosition(knex: Knex): Promise<number> {
  const last = await knex('thumbnails')
    .orderBy('position', 'desc')
    .first<{ position: number; size: number } | undefined>('position', 'size');
  return Math.max(last ? last.position + last.size : 0, 1);
}
