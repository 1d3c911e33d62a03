import { LOCAL_OPERATOR } from '../../foundation/base/actor.js';
import { chunksBySize, chunksOf } from '../../foundation/base/lists.js';
import { audit } from '../../foundation/changes/audit-log.js';
import { readStoredSettings, storeSettings } from '../../foundation/db/stored-settings.js';
import { withEarlierImports } from '../../foundation/settings/layers.js';
import type { Domain } from '../../wiki/domain.js';
import { FILES_AT_ONCE, type ImportOptions } from '../import/import-wiki.js';
import { MediaImporter } from '../import/media-importer.js';
import { skipItem } from '../import/skip-item.js';
import { SourceReader } from '../import/source-reader.js';
import type { Report } from '../report.js';
import { Survey } from '../survey/survey.js';
import { entriesFor } from './entries.js';
import { VAULT } from './folder-kind.js';
import { FolderPages } from './folder-pages.js';
import { readFolderRows, writeFolderRows } from './folder-table.js';
import type { Folder } from './folder.js';
import { linkRepairFor } from './link-repair.js';

const BYTES_PER_BATCH = 2 * 2 ** 20;
const LEAST_BYTES_PER_PAGE = 4096;
/** Defaults for a wiki whose first pages come from a folder. One that has pages keeps its settings. */
const NEW_WIKI_SETTINGS = { syntax: 'markdown', useHeading: 'navigation' } as const;

/** Safe to run again: it takes the files that have changed, unless their pages were changed here too. */
export async function importFolder(
  wiki: Domain,
  folder: Folder,
  report: Report,
  { dryRun = false, progress }: ImportOptions,
): Promise<void> {
  const { database, settings } = wiki;
  const isNewWiki = !(await database.reader('pages').first('page_key'));
  const imported = { ...(isNewWiki && NEW_WIKI_SETTINGS), ...folder.settings };
  if (isNewWiki)
    report.settings = Object.entries(NEW_WIKI_SETTINGS).map(([name, value]) => `${name}: ${value}`);
  if (!dryRun)
    await database.write(async (transaction) => {
      const { knex } = transaction;
      await storeSettings(knex, withEarlierImports(await readStoredSettings(knex), imported));
      await audit(transaction, LOCAL_OPERATOR, { action: 'import', target: folder.data });
    });
  const known = await readFolderRows(database.reader);
  const entries = entriesFor(folder.files, known, wiki, report);
  const reader = new SourceReader(folder, settings.maxPageBytes, report);
  report.folder = { kind: folder.kind, links: 0, deadLinks: 0 };
  let done = 0;

  const media = new MediaImporter(wiki, reader, report, dryRun);
  for (const files of chunksOf(
    entries.filter(({ kind }) => kind === 'media'),
    FILES_AT_ONCE,
  )) {
    await Promise.all(
      files.map((file) =>
        media
          .import({ kind: 'media', id: file.id, files: [file] })
          .catch((error: unknown) => skipItem(report, file, error)),
      ),
    );
    const rows = files.map(({ kind, id, name }) => ({
      kind,
      id,
      path: name,
      file_revision: 0,
      last_revision: 0,
    }));
    if (!dryRun) await database.write(({ knex }) => writeFolderRows(knex, rows));
    progress?.((done += files.length), entries.length);
  }

  const [links, survey] = [await linkRepairFor(wiki, entries, folder.data), new Survey(wiki)];
  const pages = new FolderPages({
    wiki,
    reader,
    links,
    survey,
    report,
    known: known.page,
    isVault: folder.kind === VAULT,
  });
  const texts = entries.filter(({ kind }) => kind === 'page');
  for (const files of chunksBySize(
    texts,
    (file) => Math.max(reader.size(file), LEAST_BYTES_PER_PAGE),
    BYTES_PER_BATCH,
  )) {
    await pages.import(files, dryRun);
    progress?.((done += files.length), entries.length);
  }

  report.plugins = [folder.settings.importedPlugins ?? []]
    .flat()
    .filter((name) => !settings.disabledPlugins.includes(name));
  survey.writeTo(report, [...report.plugins, ...settings.plugins]);
  // A plugin that is new to this wiki finds other links in the pages that it had.
  if (!dryRun) await wiki.rebuilder.rebuild(false);
}
