import type { Knex } from 'knex';
import { crc32 } from 'node:zlib';
import { randomSecret } from '../../../foundation/base/secrets.js';
import type { ChangeKind } from '../../../foundation/changes/change.js';
import type { Database } from '../../../foundation/db/database.js';
import { prepared } from '../../../foundation/db/statement.js';
import type { Transaction } from '../../../foundation/db/write-queue.js';
import { liveGenerations, rangeOf, type IndexName } from './index-name.js';

const CHUNK_BYTES = 512 * 1024;

export interface SegmentRow {
  readonly key_range: number;
  /** Every page of the range is in it as it was at this serial, or newer. */
  readonly serial: number;
  /** Names its chunks. */
  readonly token: string;
  readonly size: number;
  readonly crc: number;
}

type RangeName = IndexName & Pick<SegmentRow, 'key_range'>;

export const selectSegments = prepared<IndexName, SegmentRow>((knex, { kind, generation }) =>
  knex('index_segments').select('key_range', 'serial', 'token', 'size', 'crc').where({ kind, generation }),
);

const selectChunk = prepared<RangeName & { token: string; position: number }, { bytes: Buffer }>(
  (knex, { kind, generation, key_range, token, position }) =>
    knex('index_chunks').select('bytes').where({ kind, generation, key_range, token, position }),
);

/** Undefined if it is damaged, or has been replaced since its row was read. */
export async function readSegment(knex: Knex, name: IndexName, row: SegmentRow): Promise<Buffer | undefined> {
  const bytes = Buffer.allocUnsafeSlow(row.size);
  let crc = 0;
  for (let start = 0; start < row.size; start += CHUNK_BYTES) {
    const [chunk] = await selectChunk(knex, { ...name, ...row, position: start / CHUNK_BYTES });
    if (!chunk) return undefined;
    chunk.bytes.copy(bytes, start);
    crc = crc32(chunk.bytes, crc);
  }
  return crc === row.crc ? bytes : undefined;
}

/** What a new segment was made from. */
export interface Origin {
  readonly serial: number;
  /** Of the range's segment at that time. */
  readonly token: string | undefined;
  readonly lastPurge: number;
}

/**
 * Replaces a range's segment, in writes that are short enough for saves to get in between. It gives up, with false,
 * if another process was first, or if a purge may have removed something that the bytes hold.
 */
export async function storeSegment(
  database: Database,
  range: RangeName,
  bytes: Buffer,
  origin: Origin,
): Promise<boolean> {
  const token = randomSecret(16);
  const writeIfCurrent = (write: (transaction: Transaction) => unknown): Promise<boolean> =>
    database.write(async (transaction) => {
      const { knex, state } = transaction;
      const stored = await knex('index_segments').where(range).first<SegmentRow | undefined>('token');
      const isCurrent =
        stored?.token === origin.token &&
        state.lastPurge === origin.lastPurge &&
        liveGenerations(state).includes(range.generation);
      await (isCurrent
        ? write(transaction)
        : knex('index_chunks')
            .where({ ...range, token })
            .delete());
      return isCurrent;
    });

  let crc = 0;
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const chunk = {
      ...range,
      token,
      position: start / CHUNK_BYTES,
      bytes: bytes.subarray(start, start + CHUNK_BYTES),
    };
    if (!(await writeIfCurrent(({ later }) => later.insert('index_chunks', [chunk])))) return false;
    crc = crc32(chunk.bytes, crc);
  }
  return writeIfCurrent(async ({ knex, state, later }) => {
    // With those that a killed process left behind.
    await knex('index_chunks').where(range).whereNot({ token }).delete();
    const row = { ...range, serial: origin.serial, token, size: bytes.length, crc };
    later.insert('index_segments', [row], { key: ['kind', 'generation', 'key_range'] });
    state.segmentEpoch++;
  });
}

/** Removes every segment that may hold an older entry for this key. The entries alone still give whole answers. */
export async function dropSegments(
  { knex, state }: Transaction,
  kind: ChangeKind,
  key: number,
): Promise<void> {
  for (const table of ['index_segments', 'index_chunks'])
    await knex(table)
      .where({ kind, key_range: rangeOf(key) })
      .delete();
  state.segmentEpoch++;
}
