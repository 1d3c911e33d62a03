import type { Knex } from 'knex';
import { withCurrentRevision } from '../../../foundation/changes/history-tables.js';
import { whereAmong } from '../../../foundation/db/bulk.js';
import { baseName } from '../../../foundation/ids/namespace.js';
import type { PageSummary } from '../../pages/page.js';
import { searchedText } from './file-entry.js';
import { readText } from './text-table.js';

const FILES_PER_BATCH = 64;

/** An existing file, as the index knows it. */
export interface IndexedFile {
  /** Its number in the index, which it keeps when it is moved, replaced or deleted. */
  readonly key: number;
  readonly id: string;
  readonly revision: number;
  readonly size: number;
  /** Both null for an imported file whose content was lost. */
  readonly sha256: string | null;
  readonly uploadId: string | null;
  /** Null once its entry is complete. */
  readonly dueAt: number | null;
  readonly failures: number;
}

function liveFiles(knex: Knex): Knex.QueryBuilder {
  return withCurrentRevision(knex, 'media')
    .leftJoin('blobs', 'blobs.sha256', 'revisions.sha256')
    .where({ live: 1 })
    .select('media.doc_key as key', 'id', 'media.revision', 'revisions.size');
}

function indexedFiles(knex: Knex): Knex.QueryBuilder {
  const queued = ['text_due_at as dueAt', 'text_failures as failures'];
  return liveFiles(knex).select('revisions.sha256', 'upload_id as uploadId', ...queued);
}

/** Files in the shape of pages, for `PageList`. Without `ids`, all of them in id order. */
export async function readFileSummaries(knex: Knex, ids?: readonly string[]): Promise<PageSummary[]> {
  type Row = Omit<PageSummary, 'title'>;
  const query = liveFiles(knex).select('md5 as hash', 'author');
  const rows = ids ? await whereAmong<Row>(knex, query, 'id', ids) : ((await query.orderBy('id')) as Row[]);
  // A file whose content was lost has no hash. Said in SQL, that would undo the order of the join.
  return rows.filter(({ hash }) => hash).map((row) => ({ ...row, title: baseName(row.id) }));
}

/** What phrases are looked for in, in the order of `ids`. */
export async function readSearchedTexts(knex: Knex, ids: readonly string[]): Promise<{ text: string }[]> {
  const files = await whereAmong<IndexedFile>(knex, indexedFiles(knex), 'id', ids);
  const contents = new Map(files.map(({ id, sha256 }) => [id, sha256]));
  const texts: { text: string }[] = [];
  for (const id of ids)
    texts.push({ text: searchedText(id, (await readText(knex, id, contents.get(id) ?? null)) ?? '') });
  return texts;
}

/** Some of those whose texts are due. A file that has failed comes last. */
export async function readDueFiles(knex: Knex): Promise<IndexedFile[]> {
  const due = indexedFiles(knex).where('text_due_at', '<=', Date.now());
  return (await due.orderBy('text_due_at').limit(FILES_PER_BATCH)) as IndexedFile[];
}

/** In the order of their keys. */
export async function* filesInBatches(knex: Knex): AsyncGenerator<IndexedFile[]> {
  for (let after = 0; ;) {
    const query = indexedFiles(knex).where('doc_key', '>', after).orderBy('doc_key');
    const files = (await query.limit(FILES_PER_BATCH)) as IndexedFile[];
    if (files.length === 0) return;
    yield files;
    after = files.at(-1)?.key ?? Infinity;
  }
}

/** `change` is for the index's columns of the table `media`. */
export async function updateFiles(knex: Knex, keys: readonly number[], change: object): Promise<void> {
  if (keys.length > 0) await knex('media').whereIn('doc_key', keys).update(change);
}
