import type { Command } from 'commander';
import { uploadFolder, type FolderOptions } from '../../clients/uploader.js';
import { wholeNumber } from './options.js';
import { report } from './output.js';
import { withProgress } from './progress.js';
import { clientFor, explainNetwork, withRemoteOptions } from './remote-options.js';

export function addUploadCommand(program: Command): void {
  const upload = program
    .command('upload')
    .description(
      'upload a folder tree as media to a running wiki; running it again sends only what is missing',
    )
    .argument('<dir>', 'its sub-folders become namespaces')
    .option('--namespace <ns>', 'where to put it (default: the root)')
    .option('--overwrite', 'replace files whose content differs')
    .option('--dry-run', 'report what would be sent, and send nothing')
    .option('--parallel <count>', 'files at once', (value) => Math.max(wholeNumber(value), 1), 4)
    .option('--retries <count>', 'further tries for a file after a network failure or a 503', wholeNumber, 3);

  withRemoteOptions(upload).action(async (folder: string, options: FolderOptions, command: Command) => {
    const client = await clientFor(command);
    const outcome = await withProgress('Uploading', (progress) =>
      uploadFolder(client, folder, { ...options, progress }),
    ).catch(explainNetwork);
    const { uploaded, unchanged, ignored, failed } = outcome;
    report(command, outcome, [
      ...(options.dryRun ? uploaded.map((path) => `would upload ${path}`) : []),
      ...ignored.map((path) => `ignored ${path}: it is hidden or not a file`),
      ...failed.map(({ path, reason }) => `failed ${path}: ${reason}`),
      `${uploaded.length} ${options.dryRun ? 'to upload' : 'uploaded'}, ${unchanged.length} unchanged, ${failed.length} failed.`,
    ]);
    if (failed.length > 0) process.exitCode = 1;
  });
}
