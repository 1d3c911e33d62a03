import { ScriptBundle } from '../content/scripts/script-bundle.js';
import { createLog, type Log } from '../foundation/base/log.js';
import { Database } from '../foundation/db/database.js';
import { readStoredSettings } from '../foundation/db/stored-settings.js';
import { layered, withEarlierImports } from '../foundation/settings/layers.js';
import { parseSettings, type SettingsInput } from '../foundation/settings/settings.js';
import { builtInMethods } from '../protocol/api/index.js';
import { installPlugins } from '../protocol/plugins/install.js';
import type { Plugin } from '../protocol/plugins/plugin.js';
import { Dispatcher } from '../protocol/rpc/dispatcher.js';
import { Metrics } from '../protocol/rpc/metrics.js';
import { Registry } from '../protocol/rpc/registry.js';
import { systemMethods } from '../protocol/rpc/system-methods.js';
import { wireDomain, type Domain } from '../wiki/domain.js';
import { publicWikiOf } from '../wiki/public-wiki.js';
import type { Wiki } from '../wiki/wiki.js';

export interface OpenOptions {
  /** A pino logger to use in place of the built-in one. */
  readonly log?: Log;
  /** Set up after those that the settings name. */
  readonly plugins?: readonly Plugin[];
}

/** A wiki with all that its plugins have added to it. */
export interface Assembly {
  readonly wiki: Domain;
  /** The part of it that programs and plugins get. */
  readonly publicWiki: Wiki;
  readonly dispatcher: Dispatcher;
  readonly scripts: ScriptBundle;
}

/** Connects to a wiki's database, migrates it and loads its plugins. It serves nothing. */
export async function openWiki(settings: SettingsInput = {}, options: OpenOptions = {}): Promise<Wiki> {
  return (await assemble(settings, options)).publicWiki;
}

/** `imported` is what an import is about to store. */
export async function assemble(
  stated: SettingsInput,
  options: OpenOptions,
  imported: SettingsInput = {},
): Promise<Assembly> {
  const { database: url, databaseConnections, databaseTimeoutSeconds, logLevel } = parseSettings(stated);
  const log = options.log ?? createLog(logLevel);
  const database = await Database.open(url, databaseConnections, log, databaseTimeoutSeconds);
  let wiki: Domain | undefined;
  try {
    const settings = parseSettings(
      layered(withEarlierImports(await readStoredSettings(database.reader), imported), stated),
    );
    wiki = wireDomain(settings, database, log);
    const publicWiki = publicWikiOf(wiki);
    const [dispatcher, scripts] = [createDispatcher(), new ScriptBundle(settings, log)];
    await installPlugins({ wiki, publicWiki, registry: dispatcher.registry, scripts }, options.plugins ?? []);
    // Now, so that a backend that is set up wrongly stops the start.
    wiki.backends.chosen();
    await wiki.rebuilder.ensureReadable();
    return { wiki, publicWiki, dispatcher, scripts };
  } catch (error) {
    await (wiki ?? database).close();
    throw error;
  }
}

/** With every built-in method. */
export function createDispatcher(): Dispatcher {
  const dispatcher = new Dispatcher(new Registry(), new Metrics());
  dispatcher.registry.add(...builtInMethods, ...systemMethods(dispatcher));
  return dispatcher;
}
