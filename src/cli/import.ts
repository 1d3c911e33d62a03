import { type Command, InvalidArgumentError, Option } from 'commander';
import iconv from 'iconv-lite';
import type { SettingsInput } from '../foundation/settings/settings.js';
import { loadImporters } from '../server/features.js';
import { ANSWERS, type Answer } from '../transfer/import/decisions.js';
import type { ImportOptions } from '../transfer/import/import-wiki.js';
import type { SourceOptions } from '../transfer/import/installation.js';
import { Report } from '../transfer/report.js';
import type { Domain } from '../wiki/domain.js';
import { missingFile, statedSettings, withWiki } from './context.js';
import { JSON_OPTION } from './options.js';
import { withProgress } from './progress.js';
import { printTransfer } from './transfer-report.js';

type Options = SourceOptions & Pick<ImportOptions, 'dryRun' | 'accept'> & { readonly markdown?: boolean };

interface Source {
  readonly settings: SettingsInput;
  importInto(wiki: Domain, options: ImportOptions): Promise<void>;
}

function knownEncoding(name: string): string {
  if (iconv.encodingExists(name)) return name;
  throw new InvalidArgumentError('Expected an encoding such as windows-1251 or shift_jis.');
}

function knownAnswers(list: string, earlier: readonly Answer[] = []): Answer[] {
  const answers = list.split(',').map((name) => {
    const answer = ANSWERS.find((known) => known === name.trim());
    if (answer) return answer;
    throw new InvalidArgumentError(`Expected some of ${ANSWERS.join(', ')}.`);
  });
  return [...earlier, ...answers];
}

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description(
      'bring in a DokuWiki with its history, users and rules, or a folder of Markdown; running it again brings what has changed there',
    )
    .argument('<dir>', "the installation's root, its data folder, or a folder of Markdown and images")
    .option('--conf <dir>', "DokuWiki's conf folder, if that is not beside the data folder")
    .addOption(
      new Option('--markdown', 'take it as a folder of Markdown, whatever it looks like').conflicts('conf'),
    )
    .option('--encoding <name>', 'of text that is not UTF-8 (default: windows-1252)', knownEncoding)
    .option(
      '--accept <answers>',
      'decide what an import stopped to ask about; it names the answers',
      knownAnswers,
    )
    .option('--dry-run', 'report what would happen, and store nothing')
    .option(...JSON_OPTION)
    .action(async (folder: string, { dryRun, accept, ...options }: Options, command: Command) => {
      const report = new Report();
      const source = await sourceIn(folder, options, report);
      const settings = await statedSettings(command);
      if (dryRun && missingFile(settings)) settings.database = 'sqlite::memory:';

      await withWiki(
        settings,
        ({ wiki }) =>
          withProgress('Importing', (progress) =>
            source.importInto(wiki, { dryRun, accept, stated: settings, progress }),
          ),
        source.settings,
      );
      printTransfer(command, dryRun ? 'Would import' : 'Imported', report);
    });
}

async function sourceIn(path: string, options: Options, report: Report): Promise<Source> {
  const { isMarkdownFolder, readFolder } = await import('../transfer/folder/folder.js');
  if (options.markdown ?? (!options.conf && (await isMarkdownFolder(path)))) {
    const { importFolder } = await import('../transfer/folder/import-folder.js');
    const folder = await readFolder(path, options.encoding ?? '', report);
    return { settings: folder.settings, importInto: (wiki, how) => importFolder(wiki, folder, report, how) };
  }
  const { readInstallation } = await import('../transfer/import/installation.js');
  const { importWiki } = await import('../transfer/import/import-wiki.js');
  const installation = await readInstallation(
    path,
    { ...options, extensions: await loadImporters() },
    report,
  );
  return {
    settings: installation.settings,
    importInto: (wiki, how) => importWiki(wiki, installation, report, how),
  };
}
