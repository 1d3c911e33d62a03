import type { Knex } from 'knex';
import type { Actor } from '../../foundation/base/actor.js';
import { Fault, messageOf } from '../../foundation/base/fault.js';
import type { Log, Warn } from '../../foundation/base/log.js';
import { audit } from '../../foundation/changes/audit-log.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { HISTORY_TABLES } from '../../foundation/changes/history-tables.js';
import { readPurges, recordPurge, type Purge } from '../../foundation/changes/purge-log.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import { erasePurged } from '../../foundation/db/erase.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Access } from '../../identity/access/access.js';
import { releaseUnused, type BlobStore } from '../media/blob-store.js';
import { releaseBases } from '../pages/history/packed-table.js';
import { NO_META } from '../pages/page.js';
import { removeStaged } from '../pages/staged-texts.js';
import type { Compactor } from '../search/storage/compactor.js';
import { dropSegments } from '../search/storage/segment-table.js';
import type { Rebuilder } from '../search/storage/rebuilder.js';
import { replaceLoggedSummaries, type History, type Stamp } from './logged-summaries.js';

export interface PurgeChoice {
  /** `page` if not given. */
  readonly kind?: ChangeKind | undefined;
  /** If not given, the whole history of something deleted. */
  readonly revisions?: readonly number[] | undefined;
}

interface Head extends History {
  /** In the index. 0 for a file that has never been there. */
  readonly docKey: number;
  readonly live: number;
  readonly revision: number;
}

interface PurgerParts {
  readonly database: Database;
  readonly blobs: BlobStore;
  readonly rebuilder: Rebuilder;
  readonly compactor: Compactor;
  readonly access: Access;
  readonly ids: IdReader;
  readonly log: Log;
}

/** The only way in which a stored revision ever goes. */
export class Purger {
  constructor(private readonly parts: PurgerParts) {}

  /** All or nothing. Gives the number of revisions that went. `warn` hears if the database's files still hold them. */
  async purge(
    actor: Actor,
    rawId: string,
    { kind = 'page', revisions }: PurgeChoice = {},
    warn?: Warn,
  ): Promise<number> {
    const { database, blobs, rebuilder, compactor, access, ids, log } = this.parts;
    access.requireAdmin(actor);
    const id = kind === 'page' ? ids.page(rawId) : ids.media(rawId);
    const author = actor.user?.login ?? '';

    const { docKey, purged, unused } = await database.write(async (transaction) => {
      const head = await readHead(transaction.knex, kind, id);
      const stored = await readStamps(transaction.knex, head);
      const chosen = choose(head, stored, revisions);
      const purged = chosen.map(({ revision }) => revision);
      const summary = `purged by ${author || 'the operator'}`;
      await replaceLoggedSummaries(transaction.knex, head, chosen, summary);
      await (chosen.length === stored.length
        ? removeWhole(transaction, head)
        : removeRevisions(transaction, head, purged, summary));
      await removeStaged(
        transaction.knex,
        chosen.flatMap(({ text_key }) => text_key ?? []),
      );
      await recordPurge(transaction, head.key, { kind, id, revisions: purged, author, time: Date.now() });
      await audit(transaction, actor, { action: 'purge', target: id, before: { kind, revisions: purged } });
      if (head.docKey) await dropSegments(transaction, kind, head.docKey);
      const contents = chosen.flatMap(({ sha256 }) => sha256 ?? []);
      return { docKey: head.docKey, purged, unused: await releaseUnused(transaction, contents) };
    });
    log.info({ kind, id, revisions: purged.length, user: author }, 'purged');

    // Outside the write lock, since they can be large. If the process ends first, the clean-up does it.
    for (const uploadId of unused) await blobs.discard(uploadId);
    if (docKey) await compactor.rewrite(kind, docKey);
    await rebuilder.removeExpired();
    await erasePurged(database).catch((err: unknown) => {
      const warning = `the database's files keep what was purged until a server or the next purge can erase it: ${messageOf(err)}`;
      log.warn({ err }, warning);
      warn?.(warning);
    });
    return purged.length;
  }

  /** Finishes the erasing that a purge could not, or that was cut short. */
  removeExpired(): Promise<void> {
    return erasePurged(this.parts.database);
  }

  async list(actor: Actor): Promise<Purge[]> {
    this.parts.access.requireAdmin(actor);
    return readPurges(this.parts.database.reader);
  }
}

function missing(kind: ChangeKind, detail: string): Fault {
  return new Fault(kind === 'page' ? 'pageMissing' : 'mediaMissing', detail);
}

async function readHead(knex: Knex, kind: ChangeKind, id: string): Promise<Head> {
  const { current, keyColumn } = HISTORY_TABLES[kind];
  const row = await knex(current)
    .where({ id })
    .first<Head | undefined>(
      `${keyColumn} as key`,
      `${kind === 'page' ? keyColumn : 'doc_key'} as docKey`,
      'live',
      'revision',
    );
  if (!row) throw missing(kind, `no ${kind === 'page' ? 'page' : 'file'} ${id} has a history`);
  return { ...row, kind, id };
}

function readStamps(knex: Knex, { kind, key }: Head): Promise<Stamp[]> {
  const { history, keyColumn } = HISTORY_TABLES[kind];
  return knex(history)
    .where(keyColumn, key)
    .orderBy('revision')
    .select<Stamp[]>('revision', 'time', kind === 'media' ? 'sha256' : 'text_key');
}

function choose(head: Head, stored: Stamp[], revisions: readonly number[] | undefined): Stamp[] {
  const { kind, id, live } = head;
  const refuse = (problem: string): Fault => new Fault('invalidParams', problem);
  if (!revisions) {
    if (live) throw refuse(`${id} exists; delete it first, or name the revisions to purge`);
    return stored;
  }
  if (revisions.length === 0) throw refuse('the list of revisions is empty; leave it out to purge them all');
  const [wanted, known] = [new Set(revisions), new Set(stored.map(({ revision }) => revision))];
  const unknown = revisions.find((revision) => !known.has(revision));
  if (unknown !== undefined) throw missing(kind, `${id} at revision ${unknown}`);
  if (live && wanted.has(head.revision))
    throw refuse(`revision ${head.revision} is the current one of ${id}; replace or delete it first`);
  return stored.filter(({ revision }) => wanted.has(revision));
}

async function removeWhole({ knex }: Transaction, { kind, id, key }: Head): Promise<void> {
  const { current, history, keyColumn } = HISTORY_TABLES[kind];
  for (const table of [history, current]) await knex(table).where(keyColumn, key).delete();
  await knex('folder_files').where({ kind, id }).delete();
}

/** The deletion that ends a history has to stay, and loses only its summary. */
async function removeRevisions(
  transaction: Transaction,
  { kind, key, revision: last }: Head,
  revisions: readonly number[],
  summary: string,
): Promise<void> {
  const { history, keyColumn } = HISTORY_TABLES[kind];
  const { knex } = transaction;
  if (kind === 'page') await releaseBases(transaction, Number(key), revisions);
  const own = (): Knex.QueryBuilder => knex(history).where(keyColumn, key);
  await whereAmong(knex, own().whereNot({ revision: last }).delete(), 'revision', revisions);
  if (revisions.includes(last)) await own().where({ revision: last }).update({ summary });
  // With no text left to restore, nothing could show the metadata again.
  if (kind === 'page' && !(await own().whereNot({ type: 'D' }).first<unknown>('revision')))
    await knex('pages')
      .where({ page_key: key })
      .update({ meta: JSON.stringify(NO_META) });
}
