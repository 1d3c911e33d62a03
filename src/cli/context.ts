import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import type { Methods } from '../../clients/index.js';
import { LOCAL_OPERATOR } from '../foundation/base/actor.js';
import { Fault, messageOf } from '../foundation/base/fault.js';
import type { Warn } from '../foundation/base/log.js';
import { audit } from '../foundation/changes/audit-log.js';
import { parseSettings, type SettingsInput } from '../foundation/settings/settings.js';
import { gatherSettings } from '../foundation/settings/sources.js';
import { type CallContext, type ReplyRoom } from '../protocol/api/method.js';
import { settingsSchema } from '../server/features.js';
import type { Assembly } from '../server/open-wiki.js';
import { warn } from './output.js';

/** The flags that are settings. Others, such as an application's `--name`, must not be taken for one. */
const SETTING_FLAGS = ['database', 'host', 'port', 'publicUrl', 'workers'];

export function statedSettings(command: Command): Promise<SettingsInput> {
  const given = command.optsWithGlobals<Record<string, string | undefined>>();
  const flags = Object.fromEntries(SETTING_FLAGS.map((name) => [name, given[name]]));
  return gatherSettings(settingsSchema, {
    file: given.config ?? process.env.WIKIWIRE_CONFIG,
    environment: process.env,
    flags,
  });
}

/** Opens the wiki for one command. Its own output tells what happens, so the log keeps to problems. */
export async function withWiki<Result>(
  settings: SettingsInput,
  work: (assembly: Assembly) => Promise<Result>,
  imported?: SettingsInput,
): Promise<Result> {
  const { assemble } = await import('../server/open-wiki.js');
  warnOfNewWiki(settings);
  const assembly = await assemble({ logLevel: 'warn', ...settings }, {}, imported);
  try {
    return await work(assembly);
  } catch (error) {
    // Whoever runs a command has the database itself, and may see what a remote caller may not.
    throw error instanceof Fault && error.status >= 500 && error.cause
      ? new Error(`${error.message} (${messageOf(error.cause)})`)
      : error;
  } finally {
    await assembly.wiki.close();
  }
}

/** It creates a wiki only where a flag, a variable or the settings file names one. */
export async function withStatedWiki<Result>(
  command: Command,
  work: (assembly: Assembly) => Promise<Result>,
): Promise<Result> {
  const settings = await statedSettings(command);
  if (settings.database === undefined) requireWiki(settings);
  return withWiki(settings, work);
}

/** For commands that have no use for an empty wiki. With a mistyped path they would otherwise create one and succeed. */
export async function withExistingWiki<Result>(
  command: Command,
  work: (assembly: Assembly) => Promise<Result>,
): Promise<Result> {
  const settings = await statedSettings(command);
  requireWiki(settings);
  return withWiki(settings, work);
}

function requireWiki(settings: SettingsInput): void {
  const missing = missingFile(settings);
  if (!missing) return;
  const hint = process.env.WIKIWIRE_URL
    ? '. This command opens the database itself, and does not use WIKIWIRE_URL'
    : '';
  throw new Error(`There is no wiki at ${missing}; name one with --database${hint}`);
}

/** The SQLite file that the settings name, if it does not exist. Opening it would create it. */
export function missingFile(settings: SettingsInput): string | undefined {
  const [, file] = /^sqlite3?:(?:\/\/)?(.*)/i.exec(parseSettings(settings).database) ?? [];
  return file && file !== ':memory:' && !existsSync(file) ? file : undefined;
}

/** Run in the wrong folder, a command would otherwise succeed on a wiki that nobody serves. */
export function warnOfNewWiki(settings: SettingsInput, tell: Warn = warn): void {
  const file = missingFile(settings);
  if (!file || isAbsolute(file)) return;
  tell(`creating a new wiki at ${resolve(file)}; to use one that exists, name it with --database`);
}

/** A command makes one call, and has the process to itself. */
const UNCOUNTED: ReplyRoom = { reserve: () => undefined, keep: () => undefined };

/** Runs a method with an operator's rights, so that commands and the API cannot drift apart. */
export function callLocally<Name extends keyof Methods>(
  command: Command,
  method: Name,
  ...params: Methods[Name]['params']
): Promise<Methods[Name]['result']> {
  return withStatedWiki(command, async ({ wiki, dispatcher }) => {
    const context: CallContext = { wiki, actor: LOCAL_OPERATOR, reply: UNCOUNTED, calls: 0 };
    const outcome = await dispatcher.call(context, { method, params });
    context.warnings?.forEach(warn);
    if (outcome.fault) throw outcome.fault;
    return JSON.parse(JSON.stringify(outcome.result)) as Methods[Name]['result'];
  });
}

/** Before any data leaves. It goes on if the database takes no writes, since that is when a rescue is needed. */
export async function auditExport(
  { database }: Assembly['wiki'],
  target: string,
  form: string,
): Promise<void> {
  await database
    .write((transaction) => audit(transaction, LOCAL_OPERATOR, { action: 'export', target, after: { form } }))
    .catch((error: unknown) => warn(`this is not in the audit log: ${messageOf(error)}`));
}
