import type { Log } from '../base/log.js';
import type { Freshness } from '../changes/freshness.js';
import type { Database } from '../db/database.js';
import type { EventBus } from '../events/event-bus.js';
import type { IdReader } from '../ids/id-reader.js';
import type { Settings } from '../settings/settings.js';

/** What every part of a wiki stands on. */
export interface Foundation {
  readonly settings: Settings;
  readonly database: Database;
  readonly log: Log;
  readonly events: EventBus;
  readonly ids: IdReader;
  readonly freshness: Freshness;
}
