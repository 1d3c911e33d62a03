import { Option, type Command } from 'commander';
import { LOCAL_OPERATOR } from '../foundation/base/actor.js';
import type { ChangeKind } from '../foundation/changes/change.js';
import { withExistingWiki } from './context.js';
import { JSON_OPTION, listOption, wholeNumber } from './options.js';
import { report, warn } from './output.js';

export function addPurgeCommand(program: Command): void {
  program
    .command('purge')
    .description('remove chosen revisions, or the whole history of a deleted page or file, for good')
    .argument('<id>', 'a page, or with --kind media a file')
    .addOption(new Option('--kind <kind>', 'what the id names').choices(['page', 'media']).default('page'))
    .addOption(
      listOption('--revisions <numbers...>', 'any but the current one (default: all of something deleted)'),
    )
    .option(...JSON_OPTION)
    .action(async (id: string, given: { kind: ChangeKind; revisions?: string[] }, command: Command) => {
      const choice = { kind: given.kind, revisions: given.revisions?.map(wholeNumber) };
      const purged = await withExistingWiki(command, ({ wiki }) =>
        wiki.purger.purge(LOCAL_OPERATOR, id, choice, warn),
      );
      report(command, { purged }, [`Purged ${purged} ${purged === 1 ? 'revision' : 'revisions'} of ${id}.`]);
    });
}
