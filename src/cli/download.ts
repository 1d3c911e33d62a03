import { InvalidArgumentError, type Command } from 'commander';
import { downloadFiles, type DownloadOptions } from '../../clients/batch/downloader.js';
import { added, runBatch, withBatchOptions } from './batch-options.js';

export function addDownloadCommand(program: Command): void {
  const download = program
    .command('download')
    .description(
      "download a running wiki's media into a folder; running it again fetches only what is missing",
    )
    .argument('<dir>', 'namespaces become its sub-folders')
    .argument('[files...]', 'only these, by their ids or paths within the namespace')
    .option('--namespace <ns>', 'what to download (default: everything)')
    .option('--pattern <pattern>', "only what matches, such as '*.pdf'; may be repeated", added)
    .option(
      '--size <pixels>',
      'scale pictures down to fit a width such as 800, or a frame such as 800x600',
      sizeIn,
    );

  withBatchOptions(download).action(
    (folder: string, ids: string[], options: DownloadOptions, command: Command) =>
      runBatch(
        command,
        'Downloading',
        (connection, meter) => downloadFiles(connection, folder, { ...options, ids }, meter),
        ({ downloaded }) => ({
          lines: options.dryRun ? downloaded.map((path) => `would download ${path}`) : [],
          count: `${downloaded.length} ${options.dryRun ? 'to download' : 'downloaded'}`,
        }),
      ),
  );
}

function sizeIn(written: string): DownloadOptions['size'] {
  const [, width = '', height = ''] = /^(\d{0,5})(?:[x×](\d{1,5}))?$/i.exec(written) ?? [];
  if (Number(width) + Number(height) === 0)
    throw new InvalidArgumentError('Expected a size such as 800 or 800x600.');
  return { width: Number(width), height: Number(height) };
}
