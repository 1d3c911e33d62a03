import { createLog, type Log } from '../foundation/base/log.js';
import { Database } from '../foundation/db/database.js';
import { readStoredSettings } from '../foundation/db/stored-settings.js';
import { inEffect, withEarlierImports } from '../foundation/settings/layers.js';
import {
  parseSettings,
  settingsSchemaWith,
  type Settings,
  type SettingsInput,
} from '../foundation/settings/settings.js';
import { coreMethods } from '../protocol/api/index.js';
import type { Feature, Internals } from '../protocol/plugins/feature.js';
import { installFeatures, installPlugins } from '../protocol/plugins/install.js';
import type { Plugin } from '../protocol/plugins/plugin.js';
import { Dispatcher } from '../protocol/rpc/dispatcher.js';
import { Metrics } from '../protocol/rpc/metrics.js';
import { Registry } from '../protocol/rpc/registry.js';
import { systemMethods } from '../protocol/rpc/system-methods.js';
import { wireDomain, type Domain } from '../wiki/domain.js';
import { publicWikiOf } from '../wiki/public-wiki.js';
import type { Wiki } from '../wiki/wiki.js';
import { FEATURES } from './features.js';

export interface OpenOptions {
  /** A pino logger to use in place of the built-in one. */
  readonly log?: Log;
  /** Set up after those that the settings name. */
  readonly plugins?: readonly Plugin[];
}

interface AssemblyOptions extends OpenOptions {
  /** By default all. */
  readonly features?: readonly Feature[];
}

/** A wiki with all that its features and plugins have added to it. */
export interface Assembly extends Internals {
  /** The part of it that programs and plugins get. */
  readonly publicWiki: Wiki;
}

/** Connects to a wiki's database, migrates it and loads its plugins. It serves nothing. */
export async function openWiki(settings: SettingsInput = {}, options: OpenOptions = {}): Promise<Wiki> {
  return (await assemble(settings, options)).publicWiki;
}

/** `imported` is what an import is about to store. */
export async function assemble(
  stated: SettingsInput,
  options: AssemblyOptions,
  imported: SettingsInput = {},
): Promise<Assembly> {
  const { features = FEATURES, plugins = [] } = options;
  const schema = settingsSchemaWith(features);
  const parse = (input: SettingsInput): Settings => parseSettings(input, undefined, schema);
  const { database: url, databaseConnections, databaseTimeoutSeconds, logLevel } = parse(stated);
  const log = options.log ?? createLog(logLevel);
  const database = await Database.open(url, databaseConnections, log, databaseTimeoutSeconds);
  let wiki: Domain | undefined;
  try {
    const settings = parse(
      inEffect(withEarlierImports(await readStoredSettings(database.reader), imported), stated),
    );
    wiki = wireDomain(settings, database, log);
    const publicWiki = publicWikiOf(wiki);
    const dispatcher = createDispatcher();
    const internals: Internals = {
      wiki,
      dispatcher,
      addedRoutes: new Map(),
      scripts: new Map(),
      bundled: [],
    };
    await installFeatures(features, internals, publicWiki);
    await installPlugins(plugins, internals, publicWiki);
    // Now, so that a backend that is set up wrongly stops the start.
    wiki.backends.chosen();
    await wiki.rebuilder.ensureReadable();
    return { ...internals, publicWiki };
  } catch (error) {
    await (wiki ?? database).close();
    throw error;
  }
}

/** With the core's methods. */
export function createDispatcher(): Dispatcher {
  const dispatcher = new Dispatcher(new Registry(), new Metrics());
  dispatcher.registry.add(...coreMethods, ...systemMethods(dispatcher));
  return dispatcher;
}
