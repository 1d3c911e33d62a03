import type { Command } from 'commander';
import type { Knex } from 'knex';
import { parseSettings } from '../foundation/settings/settings.js';
import { FEATURES } from '../server/features.js';
import { auditExport, withExistingWiki } from './context.js';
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
      const notes: string[] = [];
      const adjust = async (copy: Knex): Promise<void> => {
        for (const feature of FEATURES) notes.push(...((await feature.adjustCopy?.(copy)) ?? []));
      };
      const rows = await withExistingWiki(command, async ({ wiki }) => {
        const target = await Database.open(url, 2, wiki.log, wiki.settings.databaseTimeoutSeconds);
        try {
          await auditExport(wiki, withoutSecrets(url), 'copy');
          return await withProgress('Copying', (progress) =>
            copyWiki(wiki.database, target, adjust, progress),
          );
        } finally {
          await target.close();
        }
      });
      report(command, { rows }, [
        `Copied ${Object.values(rows).reduce((sum, count) => sum + count)} rows to ${withoutSecrets(url)}.`,
        ...notes,
      ]);
    });
}
