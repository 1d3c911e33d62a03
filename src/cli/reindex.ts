import type { Command } from 'commander';
import { withExistingWiki } from './context.js';
import { JSON_OPTION } from './options.js';
import { report } from './output.js';
import { withProgress } from './progress.js';

export function addReindexCommand(program: Command): void {
  program
    .command('reindex')
    .description('build the index anew; a running server goes on answering from the old one')
    .option(...JSON_OPTION)
    .action(async (_options, command: Command) => {
      const version = await withExistingWiki(command, async ({ wiki: { indexer } }) => {
        await withProgress('Indexing', (progress) => indexer.rebuild(progress));
        return indexer.version();
      });
      report(command, { version }, [`The index is rebuilt (${version}).`]);
    });
}
