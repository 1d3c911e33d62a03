import type { Knex } from 'knex';
import { logChanges } from '../../foundation/changes/change-log.js';
import type { HistoryWindow, Revision } from '../../foundation/changes/change.js';
import { REVISION_COLUMNS, revisionRow, selectHistory } from '../../foundation/changes/revision-columns.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import { startingWith } from '../../foundation/db/conditions.js';
import type { Transaction } from '../../foundation/db/write-queue.js';

/** A media file at one revision. */
export interface FileRevision extends Revision {
  readonly id: string;
  /** What its history is filed under. It stays the same when the file is moved. */
  readonly key: string;
  /** Null for a deletion, and for an imported revision whose content was lost. */
  readonly sha256: string | null;
}

export interface StoredFile extends FileRevision {
  readonly sha256: string;
  readonly md5: string;
  readonly uploadId: string;
}

export function hasContent(file: FileRevision | undefined): file is StoredFile {
  return typeof file?.sha256 === 'string';
}

function withContent(knex: Knex): Knex.QueryBuilder {
  return knex('media')
    .join('media_revisions as history', 'history.media_key', 'media.media_key')
    .leftJoin('blobs', 'blobs.sha256', 'history.sha256')
    .select('id', 'media.media_key as key', 'history.sha256', 'md5', 'upload_id as uploadId')
    .select(REVISION_COLUMNS.map((column) => `history.${column}`));
}

/** Revision 0 is the latest, which may be a deletion. */
export function readFile(knex: Knex, id: string, revision = 0): Promise<FileRevision | undefined> {
  return withContent(knex)
    .where({ id, 'history.revision': revision || knex.ref('media.revision') })
    .first<FileRevision | undefined>();
}

/** The existing files at any depth of a namespace, in id order. */
export async function readFiles(knex: Knex, namespace: string): Promise<StoredFile[]> {
  return (await withContent(knex)
    .where({ live: 1, 'history.revision': knex.ref('media.revision') })
    .where(startingWith('id', namespace && `${namespace}:`))
    .orderBy('id')) as StoredFile[];
}

export function existingFiles(knex: Knex, ids: readonly string[]): Promise<{ id: string }[]> {
  return whereAmong(knex, knex('media').select('id').where({ live: 1 }), 'id', ids);
}

export function readFileHistory(knex: Knex, key: string, window: HistoryWindow): Promise<Revision[]> {
  return selectHistory(knex('media_revisions').where({ media_key: key }), window);
}

/** Adds revisions of one file, oldest first, logs them, and makes the last one current. */
export async function appendFileRevisions(
  transaction: Transaction,
  revisions: readonly FileRevision[],
): Promise<void> {
  const last = revisions.at(-1);
  if (!last) return;
  const { knex, state } = transaction;
  const current = {
    id: last.id,
    media_key: last.key,
    live: Number(last.type !== 'D'),
    revision: last.revision,
  };
  await insertRows(knex, 'media', [current], { key: ['media_key'] });
  await insertFileRevisions(knex, revisions);
  await logChanges(
    transaction,
    revisions.map((each) => ({ ...each, kind: 'media' })),
  );
  state.linkEpoch++;
}

export function insertFileRevisions(knex: Knex, revisions: readonly FileRevision[]): Promise<void> {
  return insertRows(
    knex,
    'media_revisions',
    revisions.map((each) => ({ media_key: each.key, ...revisionRow(each), sha256: each.sha256 })),
  );
}
