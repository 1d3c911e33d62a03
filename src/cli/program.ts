import { Command } from 'commander';
import { VERSION } from '../base/package-info.js';
import { addOAuthCommands } from './oauth.js';
import { addServeCommand } from './serve.js';

export function createProgram(): Command {
  const program = new Command('wikiwire')
    .description("A headless wiki server that speaks DokuWiki's XML-RPC and JSON-RPC.")
    .version(VERSION)
    .option('--database <url>', 'sqlite:PATH, postgres://… or mysql://… (default: sqlite:data/wiki.sqlite)')
    .option('--config <file>', 'a JSON or YAML file of settings')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('(--help shows the usage)');
  addServeCommand(program);
  addOAuthCommands(program);
  return program;
}
