import { posix } from 'node:path';
import { PAGE_ENDING } from '../../content/markup/markdown/addresses.js';
import { readBlob } from '../../content/media/blob-store.js';
import { readFiles } from '../../content/media/file-table.js';
import { pagesInBatches } from '../../content/pages/page-table.js';
import { readRevision } from '../../content/pages/revision-table.js';
import type { Progress } from '../../foundation/base/steps.js';
import { baseName, namespaceOf } from '../../foundation/ids/namespace.js';
import type { Domain } from '../../wiki/domain.js';
import { FolderWriter } from '../export/folder-writer.js';
import { Report } from '../report.js';
import { readFolderRows, type FolderRows } from './folder-table.js';
import { DOKUWIKI_ENDING } from './folder.js';

/** Writes the current pages and files as one folder. What came from a folder and is unchanged is as it came. */
export async function exportFolder(
  { database }: Domain,
  folder: string,
  progress?: Progress,
): Promise<Report> {
  const report = new Report();
  const writer = await FolderWriter.create(folder, report);
  await database.snapshot(async (knex) => {
    const known = await readFolderRows(knex);
    const pathOf = pathsAmong(known);
    const files = await readFiles(knex, '');
    const [counted] = await knex('pages').where({ live: 1 }).count<{ pages: number }[]>('* as pages');
    const advance = (): void =>
      progress?.(report.counts.pages + report.counts.media, Number(counted?.pages) + files.length);

    for await (const pages of pagesInBatches(knex)) {
      for (const { id, key, revision, text, syntax } of pages) {
        const row = known.page.get(id);
        const wasRepaired = row?.last_revision === revision && row.file_revision !== revision;
        const original = wasRepaired ? await readRevision(knex, key, row.file_revision) : undefined;
        const keepsName = row?.path.endsWith(DOKUWIKI_ENDING) === (syntax === 'dokuwiki');
        const path =
          row && keepsName ? row.path : pathOf(id) + (syntax === 'dokuwiki' ? DOKUWIKI_ENDING : '.md');
        if (await writer.writeAt(path, id, [original?.text ?? text], original?.revision ?? revision))
          report.counts.pages++;
        if (syntax === 'dokuwiki')
          report.remark(id, `it is not Markdown, so its file ends in ${DOKUWIKI_ENDING}`);
      }
      advance();
    }
    for (const { id, uploadId, size, revision } of files) {
      const path = known.media.get(id)?.path ?? pathOf(id);
      if (await writer.writeAt(path, id, readBlob(knex, uploadId, 0, size), revision)) report.counts.media++;
      if (PAGE_ENDING.test(path))
        report.remark(id, 'it is a media file, but an import would read it as a page');
      advance();
    }
  });
  Object.assign(report.counts, { revisions: report.counts.pages, mediaRevisions: report.counts.media });
  return report;
}

/** A new page or file goes into the same folder as the imported ones of its namespace. */
function pathsAmong({ page, media }: FolderRows): (id: string) => string {
  const folders = new Map<string, string>();
  for (const { id, path } of [...media.values(), ...page.values()]) {
    let [namespace, folder] = [namespaceOf(id), posix.dirname(path)];
    for (; namespace && folder !== '.'; [namespace, folder] = [namespaceOf(namespace), posix.dirname(folder)])
      folders.set(namespace, folder);
  }
  const pathOf = (id: string): string => {
    const namespace = namespaceOf(id);
    return namespace ? `${folders.get(namespace) ?? pathOf(namespace)}/${baseName(id)}` : id;
  };
  return pathOf;
}
