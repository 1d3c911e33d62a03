import { Command } from 'commander';
import { VERSION } from '../foundation/base/package-info.js';
import type { CommandTools } from '../protocol/plugins/command-tools.js';
import { FEATURES } from '../server/features.js';
import { addAclCommands } from './acl.js';
import { addCallCommand } from './call.js';
import { addCheckCommand } from './check.js';
import { callLocally } from './context.js';
import { addCopyCommand } from './copy.js';
import { addDownloadCommand } from './download.js';
import { warnOfUnknownVariables } from './environment.js';
import { addExportCommand } from './export.js';
import { addImportCommand } from './import.js';
import { addOAuthCommands } from './oauth.js';
import { JSON_OPTION, listOption } from './options.js';
import { columns, printable, report, warn } from './output.js';
import { addPurgeCommand } from './purge.js';
import { addReindexCommand } from './reindex.js';
import { clientOptionsOf, withRemoteOptions } from './remote-options.js';
import { addServeCommand } from './serve.js';
import { addTokenCommands } from './token.js';
import { addUpkeepCommands } from './upkeep.js';
import { addUploadCommand } from './upload.js';
import { addUserCommands } from './user.js';
import { addWorkingCopyCommands } from './working-copy/commands.js';

const COMMANDS = [
  addServeCommand,
  addUserCommands,
  addAclCommands,
  addTokenCommands,
  addOAuthCommands,
  addImportCommand,
  addExportCommand,
  addCopyCommand,
  addCheckCommand,
  addReindexCommand,
  addPurgeCommand,
  addUpkeepCommands,
  addWorkingCopyCommands,
  addUploadCommand,
  addDownloadCommand,
  addCallCommand,
];

const TOOLS: CommandTools = {
  callLocally,
  withRemoteOptions,
  clientOptionsOf,
  JSON_OPTION,
  listOption,
  report,
  columns,
  warn,
};

export function createProgram(): Command {
  const program = new Command('wikiwire')
    .description("A headless wiki server that speaks DokuWiki's XML-RPC and JSON-RPC.")
    .version(VERSION)
    .option('--database <url>', 'sqlite:PATH, postgres://… or mysql://… (default: sqlite:data/wiki.sqlite)')
    .option('--config <file>', 'a JSON or YAML file of settings')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
    .showHelpAfterError('(--help shows the usage)')
    .hook('preAction', (_program, command) => {
      // A server's standard error is its log, so it warns there.
      if (command.name() !== 'serve') warnOfUnknownVariables(warn);
    });
  for (const addCommand of COMMANDS) addCommand(program);
  for (const feature of FEATURES) feature.addCommands?.(program, TOOLS);
  return program;
}
