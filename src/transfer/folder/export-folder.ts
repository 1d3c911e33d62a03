import { FileNames, syntaxOf } from '../../../clients/batch/names.js';
import { readBlob } from '../../content/media/blob-store.js';
import { modifiedAt, readFiles } from '../../content/media/file-table.js';
import { pagesInBatches } from '../../content/pages/page-table.js';
import { readRevision } from '../../content/pages/revision-table.js';
import type { Progress } from '../../foundation/base/steps.js';
import { spelledId } from '../../foundation/ids/spelling.js';
import type { Domain } from '../../wiki/domain.js';
import { FolderWriter } from '../export/folder-writer.js';
import { Report } from '../report.js';
import { readFolderRows } from './folder-table.js';

/** Writes the current pages and files as one folder. What came from a folder and is unchanged is as it came. */
export async function exportFolder(
  { database, settings }: Domain,
  folder: string,
  progress?: Progress,
): Promise<Report> {
  const report = new Report();
  const writer = await FolderWriter.create(folder, report);
  await database.snapshot(async (knex) => {
    const known = await readFolderRows(knex);
    const names = new FileNames('', [...known.media.values(), ...known.page.values()]);
    const files = await readFiles(knex, '');
    const [counted] = await knex('pages').where({ live: 1 }).count<{ pages: number }[]>('* as pages');
    const advance = (): void =>
      progress?.(report.counts.pages + report.counts.media, Number(counted?.pages) + files.length);

    for await (const pages of pagesInBatches(knex)) {
      for (const { id, key, revision, text, syntax, meta } of pages) {
        const row = known.page.get(id);
        const wasRepaired = row?.last_revision === revision && row.file_revision !== revision;
        const original = wasRepaired ? await readRevision(knex, key, row.file_revision) : undefined;
        const path =
          row && syntaxOf(row.path) === syntax
            ? row.path
            : names.pathOf({ id, syntax, name: spelledId(id, meta.spelling, settings) });
        if (await writer.writeAt(path, id, [original?.text ?? text], original?.revision ?? revision))
          report.counts.pages++;
        if (syntax === 'dokuwiki') report.remark(id, 'it is not Markdown, so its file ends in .dokuwiki');
      }
      advance();
    }
    for (const file of files) {
      const { id, uploadId, size, spelling } = file;
      const path = known.media.get(id)?.path ?? names.pathOf({ id, name: spelledId(id, spelling, settings) });
      if (await writer.writeAt(path, id, readBlob(knex, uploadId, 0, size), modifiedAt(file) / 1000))
        report.counts.media++;
      if (syntaxOf(path)) report.remark(id, 'it is a media file, but an import would read it as a page');
      advance();
    }
  });
  Object.assign(report.counts, { revisions: report.counts.pages, mediaRevisions: report.counts.media });
  return report;
}
