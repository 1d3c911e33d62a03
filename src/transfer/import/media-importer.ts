import { adopt, type Upload } from '../../content/media/blob-store.js';
import {
  appendFileRevisions,
  insertFileRevisions,
  readFile,
  type FileRevision,
} from '../../content/media/file-table.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { REVISION_COLUMNS } from '../../foundation/changes/revision-columns.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Domain } from '../../wiki/domain.js';
import type { Report } from '../report.js';
import { HistoryBuilder, reconcile, revisionOf, type Step } from './history.js';
import { shownPath, type Item } from './inventory.js';
import type { SourceReader } from './source-reader.js';
import { findLocalHistories } from './local-history.js';

/** Imports one media file at a time: its newest revision first, then its history. */
export class MediaImporter {
  constructor(
    private readonly wiki: Domain,
    private readonly reader: SourceReader,
    private readonly report: Report,
    private readonly dryRun: boolean,
  ) {}

  async import(item: Item): Promise<void> {
    const { reader, report } = this;
    const { id } = item;
    const steps = await new HistoryBuilder(
      item,
      {
        log: (file) => reader.log(file),
        hasContent: (file) => reader.size(file) > 0,
        isSame: async (current, attic) =>
          reader.size(attic) > 0
            ? (await reader.sha256(current)) === (await reader.sha256(attic))
            : undefined,
      },
      report,
    ).build();
    const newest = steps.at(-1);
    if (!newest) return;

    const { database } = this.wiki;
    const before = await readFile(database.reader, id);
    const where = (await findLocalHistories(database.reader, 'media', [id]))(id);
    const refusal = where.refusal(steps.map(({ revision }) => revision));
    if (refusal) return report.skipped(id, refusal);
    const key = before?.key ?? randomSecret(12);
    const stored = await database
      .reader('media_revisions')
      .select<FileRevision[]>(REVISION_COLUMNS)
      .where({ media_key: key })
      .orderBy('revision');
    const isSame =
      before !== undefined && before.sha256 === (newest.file ? await reader.sha256(newest.file) : null);
    const { head, missing, wasChangedHere } = reconcile(steps, stored, isSame, where.purged);
    if (wasChangedHere) report.skipped(id, 'it has been changed here, and keeps that content');
    else if (!head && missing.length === 0) report.counts.unchanged++;

    const sizeOf = (step: Step | undefined): number => (step?.file ? reader.size(step.file) : 0);
    for (const step of head ? [head, ...missing] : missing) {
      const change = {
        ...revisionOf(step, sizeOf(step) || undefined, sizeOf(steps[steps.indexOf(step) - 1])),
        id,
        key,
      };
      await this.store(step, async (transaction, sha256) => {
        if (step !== head) return insertFileRevisions(transaction.knex, [{ ...change, sha256 }]);
        if ((await readFile(transaction.knex, id))?.revision !== before?.revision)
          throw new Error('it was changed during the import');
        return appendFileRevisions(transaction, [{ ...change, sha256 }]);
      });
      report.counts.mediaRevisions++;
    }
    if (head?.file) report.counts.media++;
  }

  private async store(
    { file }: Step,
    write: (transaction: Transaction, sha256: string | null) => Promise<void>,
  ): Promise<void> {
    const hasContent = file && this.reader.size(file) > 0;
    if (file && !hasContent)
      this.report.skipped(shownPath(file.path), 'it is empty; the revision is kept without content');
    if (this.dryRun) return;
    const commit = (upload?: Upload): Promise<void> =>
      this.wiki.database.write(async (transaction) => {
        if (upload) await adopt(transaction, upload);
        await write(transaction, upload?.sha256 ?? null);
      });
    await (hasContent ? this.wiki.media.blobs.receive(this.reader.stream(file), commit) : commit());
  }
}
