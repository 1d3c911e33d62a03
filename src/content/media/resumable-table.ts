import type { Knex } from 'knex';
import { Fault } from '../../foundation/base/fault.js';
import { insertRows } from '../../foundation/db/bulk.js';
import { CHUNK_BYTES } from './blob-store.js';
import type { FileOrigin } from './file-table.js';

/** An upload that may come in several requests. */
export interface Resumable extends FileOrigin {
  readonly key: string;
  readonly id: string;
  readonly size: number;
  /** It equals `size` only once the file is stored. */
  readonly received: number;
  /** The MD5 that the present file must have, empty if there must be none, and null if it does not matter. */
  readonly replaces: string | null;
  /** The MD5 that the content must have. */
  readonly md5: string | null;
  /** What the client said about it, to be told back. */
  readonly metadata: string;
  readonly expiresAt: number;
}

export type Announced = Pick<Resumable, 'id' | 'size' | 'md5' | 'metadata' | 'modified'>;

/** The one request that may add to an upload. A later one takes its place, since an earlier one may only seem alive. */
export type Writer = Readonly<Record<'upload_id' | 'writer', string>>;

const TABLE = 'resumable_uploads';

function owned(knex: Knex, owner: string): Knex.QueryBuilder {
  return knex(TABLE)
    .select(
      'upload_id as key',
      'id',
      'size',
      'received',
      'replaces',
      'md5',
      'metadata',
      'spelling',
      'modified',
      'expires_at as expiresAt',
    )
    .where({ owner })
    .where('expires_at', '>', Date.now());
}

export function readResumable(knex: Knex, owner: string, key: string): Promise<Resumable | undefined> {
  return owned(knex, owner).where({ upload_id: key }).first<Resumable | undefined>();
}

export async function readUnfinished(knex: Knex, owner: string): Promise<Resumable[]> {
  return (await owned(knex, owner)
    .where('received', '<', knex.ref('size'))
    .orderBy('expires_at')) as Resumable[];
}

export async function hasFinished(
  knex: Knex,
  owner: string,
  { id, size, metadata }: Announced,
): Promise<boolean> {
  return (
    (await owned(knex, owner).where({ id, size, received: size, metadata }).first<unknown>()) !== undefined
  );
}

export function insertResumable(knex: Knex, owner: string, upload: Resumable): Promise<void> {
  const { key, expiresAt, spelling = null, modified = null, ...rest } = upload;
  return insertRows(knex, TABLE, [
    { ...rest, spelling, modified, upload_id: key, owner, writer: '', expires_at: expiresAt },
  ]);
}

export async function takeOver(knex: Knex, { upload_id, writer }: Writer, received: number): Promise<void> {
  if (!(await knex(TABLE).where({ upload_id, received }).update({ writer }))) throw overtaken();
}

/** It locks the row, so in a transaction the writer stays the writer until the end. */
export async function advance(
  knex: Knex,
  writer: Writer,
  received: number,
  expiresAt: number,
): Promise<void> {
  if (!(await knex(TABLE).where(writer).update({ received, expires_at: expiresAt }))) throw overtaken();
}

/** It replaces a chunk that an earlier request left short, or that never came to count. */
export function putChunk(knex: Knex, { upload_id }: Writer, start: number, bytes: Buffer): Promise<void> {
  const row = { upload_id, position: start / CHUNK_BYTES, bytes };
  return insertRows(knex, 'blob_chunks', [row], { key: ['upload_id', 'position'] });
}

/** Makes it an ordinary upload whose last chunk is yet to be stored. Unless it is adopted, it is cleaned up. */
export async function handOver(knex: Knex, { upload_id }: Writer, tailStart: number): Promise<void> {
  await knex('blob_chunks')
    .where({ upload_id, position: tailStart / CHUNK_BYTES })
    .delete();
  if (tailStart > 0) await knex('uploads').insert({ upload_id, touched_at: Date.now() });
}

export function readExpired(knex: Knex): Promise<string[]> {
  const unfinished = knex(TABLE).where('received', '<', knex.ref('size'));
  return unfinished.where('expires_at', '<=', Date.now()).pluck<string[]>('upload_id');
}

export async function forgetFinished(knex: Knex): Promise<void> {
  await knex(TABLE).where('received', knex.ref('size')).where('expires_at', '<=', Date.now()).delete();
}

/** Leaves the chunks of an unfinished upload to the clean-up. Those of a finished one are the file's. */
export async function removeResumable(knex: Knex, key: string): Promise<void> {
  const own = { upload_id: key };
  if (await knex(TABLE).where(own).where('received', '<', knex.ref('size')).delete())
    await knex('uploads').insert({ ...own, touched_at: 0 });
  else await knex(TABLE).where(own).delete();
}

function overtaken(): Fault {
  return new Fault('wrongOffset', 'another request has continued or ended it; HEAD tells where it stands');
}
