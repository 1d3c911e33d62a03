import type { Command } from 'commander';
import { parseSettings } from '../foundation/settings/settings.js';
import { withExistingWiki } from './context.js';
import { JSON_OPTION } from './options.js';
import { report } from './output.js';
import { withProgress } from './progress.js';

export function addCopyCommand(program: Command): void {
  program
    .command('copy')
    .description(
      'copy everything, credentials included, to another database: a backup, or a change of database',
    )
    .requiredOption('--to <url>', 'an empty database of any supported kind')
    .option(...JSON_OPTION)
    .action(async ({ to }: { to: string }, command: Command) => {
      const { Database, withoutSecrets } = await import('../foundation/db/database.js');
      const { copyWiki } = await import('../transfer/copy-wiki.js');
      const { database: url } = parseSettings({ database: to }, '--to');
      const rows = await withExistingWiki(command, async ({ wiki }) => {
        const target = await Database.open(url, 2, wiki.log, wiki.settings.databaseTimeoutSeconds);
        try {
          return await withProgress('Copying', (progress) => copyWiki(wiki.database, target, progress));
        } finally {
          await target.close();
        }
      });
      report(command, { rows }, [
        `Copied ${Object.values(rows).reduce((sum, count) => sum + count)} rows to ${withoutSecrets(url)}.`,
        ...(rows.webhooks ? ["The copy's webhooks are stopped until `webhook resume` is run on it."] : []),
      ]);
    });
}
