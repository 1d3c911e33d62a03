import { createLog, type Log } from '../base/log.js';
import { Database } from '../db/database.js';
import { parseSettings, type SettingsInput } from '../settings/settings.js';
import { Wiki } from '../wiki/wiki.js';

export interface OpenOptions {
  /** A pino logger to use in place of the built-in one. */
  readonly log?: Log;
}

/** Connects to a wiki's database and migrates it. */
export async function openWiki(stated: SettingsInput = {}, options: OpenOptions = {}): Promise<Wiki> {
  const settings = parseSettings(stated);
  const log = options.log ?? createLog(settings.logLevel);
  const database = await Database.open(settings.database, settings.databaseConnections, log);
  return new Wiki(settings, database, log);
}
