import { type CacheBudget } from '../foundation/base/cache-budget.js';
import type { Collation } from '../foundation/base/collation.js';
import type { Log } from '../foundation/base/log.js';
import type { Database } from '../foundation/db/database.js';
import type { EventBus } from '../foundation/events/event-bus.js';
import type { Freshness } from '../foundation/freshness/freshness.js';
import type { IdReader } from '../foundation/ids/id-reader.js';
import type { Settings } from '../foundation/settings/settings.js';

/** What every part of a wiki stands on. */
export interface Foundation {
  readonly settings: Settings;
  readonly database: Database;
  readonly log: Log;
  readonly events: EventBus;
  readonly ids: IdReader;
  readonly collation: Collation;
  readonly freshness: Freshness;
  readonly caches: CacheBudget;
}
