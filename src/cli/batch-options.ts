import { Option, type Command } from 'commander';
import { connect, type Connection, type Failure, type Meter } from '../../clients/batch/batch.js';
import { ByteMeter } from './byte-meter.js';
import { wholeNumber } from './options.js';
import { report } from './output.js';
import { clientOptionsOf, explainNetwork, withRemoteOptions } from './remote-options.js';

interface Outcome {
  readonly unchanged: readonly string[];
  readonly ignored: readonly string[];
  readonly failed: readonly Failure[];
}

export const added = (pattern: string, earlier: string[] = []): string[] => [...earlier, pattern];

/** For the commands that move many files to or from a running wiki. */
export function withTransferOptions(command: Command): Command {
  return command
    .option(
      '--exclude <pattern>',
      "leave out what matches, such as '*.tmp' or 'raw/'; may be repeated",
      added,
    )
    .option('--dry-run', 'report what would become of each file, and change nothing')
    .option('--parallel <count>', 'requests at once', (value) => Math.max(wholeNumber(value), 1), 4)
    .option('--retries <count>', 'further tries for a file after a network failure or a 503', wholeNumber, 3);
}

export function withBatchOptions(command: Command): Command {
  return withRemoteOptions(
    withTransferOptions(command)
      .option('--overwrite', 'replace files whose content differs, unless they are newer')
      .addOption(new Option('--force', 'replace newer ones too').implies({ overwrite: true })),
  );
}

/** `describe` returns the lines about the transferred files, and their count in words. */
export async function runBatch<Result extends Outcome>(
  command: Command,
  label: string,
  work: (connection: Connection, meter: Meter) => Promise<Result>,
  describe: (outcome: Result) => { lines: string[]; count: string },
): Promise<void> {
  const connection = connect(await clientOptionsOf(command));
  const { result, summary } = await ByteMeter.during(label, (meter) => work(connection, meter)).catch(
    explainNetwork,
  );
  const { unchanged, ignored, failed } = result;
  const { lines, count } = describe(result);
  report(command, result, [
    ...lines,
    ...ignored.map((path) => `ignored ${path}`),
    ...failed.map(({ path, reason }) => `failed ${path}: ${reason}`),
    ...summary,
    `${count}, ${unchanged.length} unchanged, ${failed.length} failed.`,
  ]);
  if (failed.length > 0) process.exitCode = 1;
}
