import { createHash } from 'node:crypto';
import type { Knex } from 'knex';
import { readBlob } from '../../content/media/blob-store.js';
import { messageOf } from '../../foundation/base/fault.js';
import { classifyError } from '../../foundation/db/errors.js';
import { eachRow } from '../../foundation/db/tables.js';

interface BlobRow {
  readonly sha256: string;
  readonly md5: string;
  readonly size: number;
  readonly upload_id: string;
}

interface RevisionRow {
  readonly revision: number;
  readonly size: number;
  readonly sha256: string | null;
}

export async function* checkMedia(knex: Knex): AsyncGenerator<string> {
  const damaged = new Map<string, string>();
  for await (const blob of eachRow<BlobRow>(knex, 'blobs')) {
    const problem = await blobProblem(knex, blob);
    if (problem) damaged.set(blob.sha256, problem);
  }
  for await (const { id, media_key, live, revision } of eachRow<{
    id: string;
    media_key: string;
    live: number;
    revision: number;
  }>(knex, 'media')) {
    let last: RevisionRow | undefined;
    for await (const row of eachRow<RevisionRow>(knex, 'media_revisions', { media_key })) {
      const { sha256, size } = (last = row);
      if (sha256 === null) continue;
      const problem =
        damaged.get(sha256) ??
        ((await knex('blobs').where({ sha256, size }).first<unknown>())
          ? undefined
          : 'its content is missing');
      if (problem) yield `media ${id}, revision ${row.revision}: ${problem}`;
    }
    if (last?.revision !== revision)
      yield `media ${id}: its current revision ${revision} is not the last of its history`;
    else if (live !== Number(last.sha256 !== null))
      yield `media ${id}: it is marked ${live ? 'existing but has no content' : 'deleted but has content'}`;
  }
  const orphans = knex('media_revisions')
    .distinct('media_key')
    .whereNotIn('media_key', knex('media').select('media_key'));
  for (const key of await orphans.pluck<string[]>('media_key'))
    yield `media key ${key}: it has revisions but no file`;
}

async function blobProblem(
  knex: Knex,
  { sha256, md5, size, upload_id }: BlobRow,
): Promise<string | undefined> {
  const digests = [createHash('sha256'), createHash('md5')];
  try {
    for await (const chunk of readBlob(knex, upload_id, 0, size))
      for (const digest of digests) digest.update(chunk);
  } catch (error) {
    if (classifyError(error)) throw error;
    return messageOf(error);
  }
  return digests.map((digest) => digest.digest('hex')).join() === [sha256, md5].join()
    ? undefined
    : 'its content does not match its hash';
}
