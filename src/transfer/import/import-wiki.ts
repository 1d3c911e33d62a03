import { chunksOf } from '../../foundation/base/lists.js';
import type { Progress } from '../../foundation/base/steps.js';
import type { Domain } from '../../wiki/domain.js';
import { STAND_INS } from '../dokuwiki/plugin-markup.js';
import type { Report } from '../report.js';
import { Survey } from '../survey/survey.js';
import { importConfiguration, type ConfigurationOptions } from './configuration.js';
import { importFeatureFiles } from './feature-files.js';
import type { Installation } from './installation.js';
import { Inventory, shownPath, type Item } from './inventory.js';
import { MediaImporter } from './media-importer.js';
import { PageBatches } from './page-batches.js';
import { PageImporter } from './page-importer.js';
import { PagePlanner } from './page-planner.js';
import { skipItem } from './skip-item.js';
import { SourceReader } from './source-reader.js';
import { SyntaxChoice } from './syntax-choice.js';

// Files that are stored together share a disk flush.
export const FILES_AT_ONCE = 8;

export interface ImportOptions extends ConfigurationOptions {
  readonly progress?: Progress;
}

/** Safe to run again: it brings only what has changed in the installation. */
export async function importWiki(
  wiki: Domain,
  source: Installation,
  report: Report,
  options: ImportOptions,
): Promise<void> {
  const { dryRun = false, progress } = options;
  const reader = new SourceReader(source, wiki.settings.maxPageBytes, report);
  const survey = new Survey(wiki);
  const parts = { wiki, reader, syntaxes: new SyntaxChoice(source), report, survey, dryRun };
  const pages = new PageBatches(new PagePlanner(parts), new PageImporter(parts), reader);
  const media = new MediaImporter(wiki, reader, report, dryRun);

  await Inventory.use(wiki, source, report, async (inventory) => {
    await importConfiguration(wiki, source, inventory, report, options);
    const files: Item[] = [];
    let seen = 0;
    const showProgress = (): void => progress?.(seen - pages.unfinished - files.length, inventory.size);
    const importFiles = async (): Promise<void> => {
      await Promise.all(
        files
          .splice(0)
          .map((item) => media.import(item).catch((error: unknown) => skipItem(report, item, error))),
      );
      showProgress();
    };
    for await (const item of inventory.items()) {
      seen++;
      if (item.kind === 'template') await importTemplates(wiki, item, reader, report, dryRun);
      else if (item.kind === 'page' && (await pages.add(item))) showProgress();
      else if (item.kind === 'media' && files.push(item) >= FILES_AT_ONCE) await importFiles();
    }
    await pages.finish();
    await importFiles();
    await reportRemoved(wiki, inventory, report);
  });
  await importFeatureFiles(wiki, source, report, dryRun);

  const { importedPlugins, plugins, disabledPlugins } = wiki.settings;
  report.plugins = importedPlugins.filter((name) => !disabledPlugins.includes(name));
  survey.writeTo(report, plugins.includes('all') ? Object.keys(STAND_INS) : [...report.plugins, ...plugins]);
  // Plugins that are new to this wiki find other links and titles in the pages that it had.
  if (!dryRun) await wiki.rebuilder.rebuild(false);
}

/** What an earlier import brought, and the installation has no trace of now. It stays, since it may be another's. */
async function reportRemoved(
  { database: { reader } }: Domain,
  inventory: Inventory,
  report: Report,
): Promise<void> {
  for (const [kind, table] of [
    ['page', 'pages'],
    ['media', 'media'],
  ] as const) {
    const imported = reader('changes')
      .select('id')
      .where({ kind })
      .whereRaw('?? = ?? * 1000', ['time', 'revision']);
    const ids = await reader(table)
      .where({ live: 1 })
      .whereIn('id', imported)
      .whereNotIn('id', reader('folder_files').select('id').where({ kind }))
      .orderBy('id')
      .pluck<string[]>('id');
    for (const some of chunksOf(ids, 500))
      for (const id of await inventory.lacking(kind, some))
        report.skipped(
          id,
          'it was imported earlier and has been removed from the installation since; it stays here',
        );
  }
}

async function importTemplates(
  { database }: Domain,
  { id, files }: Item,
  reader: SourceReader,
  report: Report,
  dryRun: boolean,
): Promise<void> {
  for (const file of files) {
    const text = reader.text(file);
    const key = { namespace: id, inherited: Number(file.spelled.endsWith('__template')) };
    const existing = await database
      .reader('page_templates')
      .where(key)
      .first<{ text: string } | undefined>('text');
    if (text === undefined || existing?.text === text) continue;
    if (existing || !text) {
      report.skipped(
        shownPath(file.path),
        text ? 'this namespace has another template already' : 'it is empty',
      );
      continue;
    }
    if (!dryRun) await database.writer('page_templates').insert({ ...key, text });
    report.counts.templates++;
  }
}
