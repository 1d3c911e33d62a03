import type { Command, Option } from 'commander';
import type { ClientOptions, Methods } from '../../../clients/index.js';
import type { Warn } from '../../foundation/base/log.js';

/** The helpers of src/cli/ that a feature's commands get. They cannot import them, since src/cli/ imports the features. */
export interface CommandTools {
  /** Opens the wiki, and runs a method with an operator's rights. */
  readonly callLocally: <Name extends keyof Methods>(
    command: Command,
    method: Name,
    ...params: Methods[Name]['params']
  ) => Promise<Methods[Name]['result']>;
  /** Adds the flags of a command that is a client of a running wiki. `clientOptionsOf` reads them. */
  readonly withRemoteOptions: (command: Command) => Command;
  readonly clientOptionsOf: (command: Command) => Promise<ClientOptions>;
  readonly JSON_OPTION: readonly [flag: string, description: string];
  readonly listOption: (flags: string, description: string) => Option;
  /** Prints `result` as JSON under `--json`, and otherwise `lines`. */
  readonly report: (command: Command, result: unknown, lines: readonly string[]) => void;
  readonly columns: (rows: readonly (readonly string[])[]) => string[];
  readonly warn: Warn;
}
