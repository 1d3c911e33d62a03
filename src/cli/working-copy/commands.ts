import { Option, type Command } from 'commander';
import { withTransferOptions } from '../batch-options.js';
import { withRemoteOptions } from '../remote-options.js';

export function addWorkingCopyCommands(program: Command): void {
  const add = (name: 'pull' | 'push' | 'status', description: string): Command =>
    withRemoteOptions(withTransferOptions(program.command(name)), { needsUrl: false })
      .description(description)
      .argument('<dir>', 'the working copy; it remembers its URL and its namespace')
      .option('--namespace <ns>', 'the first time: what it is a copy of (default: the whole wiki)')
      .addOption(new Option('--watch', 'go on until it is interrupted').conflicts('dryRun'))
      .action(async (folder: string, _options: unknown, command: Command) =>
        (await import('./rounds.js')).runRounds(name, folder, command),
      );

  add('pull', "bring a running wiki's pages and files into a folder, and keep what was changed there").option(
    '--restore',
    'bring back the files that were deleted from the folder',
  );
  add('push', "send a folder's edits, renames and deletions to its wiki, which merges them")
    .option('-m, --message <summary>', 'the summary of the edits')
    .option('--allow-deletions', 'delete many at once');
  add('status', 'list what has changed in a working copy, and in its wiki');
}
