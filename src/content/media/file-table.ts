import type { Knex } from 'knex';
import { compareText } from '../../foundation/base/lists.js';
import { logChanges } from '../../foundation/changes/change-log.js';
import type { HistoryWindow, Revision } from '../../foundation/changes/change.js';
import { withCurrentRevision } from '../../foundation/changes/history-tables.js';
import { REVISION_COLUMNS, revisionRow, selectHistory } from '../../foundation/changes/revision-columns.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import { startingWith } from '../../foundation/db/conditions.js';
import { preparedByKey } from '../../foundation/db/statement.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { depthOf } from '../../foundation/ids/namespace.js';
import { indexChanged } from '../search/files/file-changes.js';

const IDS_PER_READ = 200;

/** What a file had on the uploader's disk. */
export interface FileOrigin {
  readonly spelling?: string | null | undefined;
  /** In milliseconds. */
  readonly modified?: number | null | undefined;
}

/** A media file at one revision. */
export interface FileRevision extends Revision, FileOrigin {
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
  /** Null until the content is measured, and 0 if it is no picture. */
  readonly width?: number | null;
  readonly height?: number | null;
}

export function hasContent(file: FileRevision | undefined): file is StoredFile {
  return typeof file?.sha256 === 'string';
}

/** The date that the file had when it was uploaded, or else that of the upload. In milliseconds. */
export function modifiedAt({ modified, revision }: FileRevision): number {
  return modified ?? 1000 * revision;
}

function withContent(filesWithRevisions: Knex.QueryBuilder): Knex.QueryBuilder {
  return filesWithRevisions
    .leftJoin('blobs', 'blobs.sha256', 'revisions.sha256')
    .select(
      'id',
      'media.media_key as key',
      'revisions.sha256',
      'md5',
      'upload_id as uploadId',
      'width',
      'height',
      'spelling',
      'modified',
    )
    .select(REVISION_COLUMNS.map((column) => `revisions.${column}`));
}

function latest(knex: Knex): Knex.QueryBuilder {
  return withContent(withCurrentRevision(knex, 'media'));
}

const selectLatest = preparedByKey<{ id: string }, FileRevision>((knex, { id }) =>
  latest(knex).where({ id }),
);

/** Revision 0 is the latest, which may be a deletion. */
export async function readFile(knex: Knex, id: string, revision = 0): Promise<FileRevision | undefined> {
  if (revision === 0) return (await selectLatest(knex, { id }))[0];
  const all = knex('media').join('media_revisions as revisions', 'revisions.media_key', 'media.media_key');
  return withContent(all).where({ id, 'revisions.revision': revision }).first<FileRevision | undefined>();
}

/** The latest revision of each of these that has a history, by id. */
export async function readLatest(knex: Knex, ids: readonly string[]): Promise<Map<string, FileRevision>> {
  const files = await whereAmong<FileRevision>(knex, latest(knex), 'id', ids);
  return new Map(files.map((file) => [file.id, file]));
}

/** The existing files of a namespace, in id order. They are at most `depth` levels below it, or with 0 at any. */
export async function readFiles(knex: Knex, namespace: string, depth = 0): Promise<StoredFile[]> {
  if (depth !== 0) {
    const ids = await idsWithinDepth(knex, namespace, depth);
    const files = await whereAmong<StoredFile>(knex, latest(knex).where({ live: 1 }), 'id', ids);
    return files.sort((a, b) => compareText(a.id, b.id));
  }
  return (await latest(knex)
    .where({ live: 1 })
    .where(startingWith('id', namespace && `${namespace}:`))
    .orderBy('id')) as StoredFile[];
}

/** Where a read ends in a namespace that is too deep, the next one starts after that namespace. */
async function idsWithinDepth(knex: Knex, namespace: string, depth: number): Promise<string[]> {
  const found: string[] = [];
  const levels = depth + (namespace ? depthOf(namespace) : 0);
  for (let after = namespace && `${namespace}:`; depth > 0;) {
    const query = knex('media').where('id', '>', after).orderBy('id').limit(IDS_PER_READ);
    if (namespace) void query.where('id', '<', endOf(namespace));
    const ids = await query.pluck<string[]>('id');
    found.push(...ids.filter((id) => depthOf(id) <= levels));
    const last = ids[IDS_PER_READ - 1];
    if (last === undefined) break;
    after = depthOf(last) <= levels ? last : endOf(last.split(':', levels).join(':'));
  }
  return found;
}

/** What sorts right after all the ids in a namespace. */
function endOf(namespace: string): string {
  return `${namespace};`;
}

export function readFileHistory(knex: Knex, key: string, window: HistoryWindow): Promise<Revision[]> {
  return selectHistory(knex('media_revisions').where({ media_key: key }), window);
}

/** Adds revisions, each file's oldest first, logs them, and makes each file's last one current and searchable. */
export async function appendFileRevisions(
  transaction: Transaction,
  revisions: readonly FileRevision[],
  { areNew = false } = {},
): Promise<void> {
  if (revisions.length === 0) return;
  const { knex } = transaction;
  const newest = [...new Map(revisions.map((each) => [each.key, each])).values()];
  const indexed = await indexChanged(transaction, newest, areNew);
  const heads = newest.map((last) => ({
    id: last.id,
    media_key: last.key,
    live: Number(last.type !== 'D'),
    revision: last.revision,
    ...indexed.get(last.key),
  }));
  await insertRows(knex, 'media', heads, { key: ['media_key'] });
  await insertFileRevisions(knex, revisions);
  logChanges(
    transaction,
    revisions.map((each) => ({ ...each, kind: 'media' })),
  );
}

export function insertFileRevisions(knex: Knex, revisions: readonly FileRevision[]): Promise<void> {
  return insertRows(
    knex,
    'media_revisions',
    revisions.map((each) => ({
      media_key: each.key,
      ...revisionRow(each),
      sha256: each.sha256,
      spelling: each.spelling ?? null,
      modified: each.modified ?? null,
    })),
  );
}
