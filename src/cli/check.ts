import type { Command } from 'commander';
import { withExistingWiki } from './context.js';
import { JSON_OPTION } from './options.js';
import { report } from './output.js';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('verify history, media hashes and the index; exit with 1 if anything is wrong')
    .option(...JSON_OPTION)
    .action(async (_options, command: Command) => {
      const { checkWiki } = await import('../transfer/check/check-wiki.js');
      const findings = await withExistingWiki(command, ({ wiki }) => checkWiki(wiki));
      const { problems, remarks, checked, deletedPages } = findings;
      const verdict =
        problems.length > 0
          ? `${problems.length} problems. \`wikiwire reindex\` mends those of the index`
          : 'no problems';
      const summary = `Checked ${checked.pages} pages, ${checked.revisions} revisions and ${checked.blobs} media contents: ${verdict}.`;
      const deleted = `Pages that exist: ${checked.pages - deletedPages}. Deleted ones that keep their history: ${deletedPages}.`;
      report(command, findings, [...problems, ...remarks, ...(deletedPages > 0 ? [deleted] : []), summary]);
      if (problems.length > 0) process.exitCode = 1;
    });
}
