import { CacheBudget } from '../foundation/base/cache-budget.js';
import { Collation } from '../foundation/base/collation.js';
import { Jobs } from '../foundation/base/jobs.js';
import type { Log } from '../foundation/base/log.js';
import type { Database } from '../foundation/db/database.js';
import { EventBus } from '../foundation/events/event-bus.js';
import { Freshness } from '../foundation/freshness/freshness.js';
import { IdReader } from '../foundation/ids/id-reader.js';
import type { Settings } from '../foundation/settings/settings.js';
import { wireContent, type ContentParts } from './content.js';
import type { Foundation } from './foundation.js';
import { Housekeeping, type Expiring } from './housekeeping.js';
import { wireIdentity, type IdentityParts } from './identity.js';

/**
 * All the parts of one wiki, wired together. It knows nothing of HTTP, and shares nothing with another instance.
 * It is internal: programs and plugins get a `Wiki`.
 */
export interface Domain extends Foundation, IdentityParts, ContentParts {
  readonly jobs: Jobs;
  /** Where links lead that no request has asked for, as in a mail. It never comes from a header, which can be forged. */
  readonly address: { url: string };
  readonly housekeeping: Housekeeping;
  /** Starts what a server does in the background: clean-up, jobs, packing history, and indexing. */
  readonly startUpkeep: () => void;
  readonly close: () => Promise<void>;
}

export function wireDomain(settings: Settings, database: Database, log: Log): Domain {
  const foundation = {
    settings,
    database,
    log,
    events: new EventBus(log),
    ids: new IdReader(settings),
    collation: new Collation(settings.language),
    freshness: new Freshness(database),
    caches: new CacheBudget(settings.cacheBytes),
  };
  const expiring: Expiring[] = [];
  const identity = wireIdentity(foundation, expiring);
  const content = wireContent(foundation, identity, expiring);
  const jobs = new Jobs();
  jobs.add(identity.signInLog, log);
  const housekeeping = new Housekeeping(expiring, log);
  const startUpkeep = (): void => {
    housekeeping.start();
    content.rebuilder.start();
    content.compactor.wake();
    content.fileIndexer.start();
    content.historyPacker.start();
    jobs.start();
  };
  const close = async (): Promise<void> => {
    await jobs.stop();
    await content.fileIndexer.stop();
    await content.rebuilder.stop();
    await content.compactor.stop();
    await content.historyPacker.stop();
    await housekeeping.stop();
    await content.threads.close();
    await content.thumbnails.close();
    await identity.passwordLinks.stored();
    await identity.signInLog.run();
    await identity.backends.close();
    await database.close();
  };
  const address = { url: settings.publicUrl ?? `http://localhost:${settings.port}` };
  return { ...foundation, ...identity, ...content, address, jobs, housekeeping, startUpkeep, close };
}
