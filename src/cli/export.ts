import type { Command } from 'commander';
import { resolve } from 'node:path';
import { auditExport, withExistingWiki } from './context.js';
import { JSON_OPTION } from './options.js';
import { withProgress } from './progress.js';
import { printTransfer } from './transfer-report.js';

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('write data/ and conf/ for DokuWiki, with history, media, users and rules')
    .argument('<dir>', 'a new or empty folder')
    .option('--markdown', 'write the current pages and files as a folder of Markdown instead')
    .option(...JSON_OPTION)
    .action(async (folder: string, { markdown }: { markdown?: boolean }, command: Command) => {
      const write = markdown
        ? (await import('../transfer/folder/export-folder.js')).exportFolder
        : (await import('../transfer/export/export-wiki.js')).exportWiki;
      const report = await withExistingWiki(command, async ({ wiki }) => {
        await auditExport(wiki, resolve(folder), markdown ? 'markdown' : 'dokuwiki');
        return withProgress('Exporting', (progress) => write(wiki, folder, progress));
      });
      printTransfer(command, 'Exported', report);
      if (report.notes.some(({ kind }) => kind === 'skipped')) process.exitCode = 1;
    });
}
