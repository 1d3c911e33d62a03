import type { Actor } from '../base/actor.js';
import { KeyedQueue } from '../base/keyed-queue.js';
import type { Database } from '../db/database.js';
import type { Transaction } from '../db/write-queue.js';
import type { EventBus } from '../events/event-bus.js';
import { isUnchanged, readPages } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';
import { numberDrafts, storeSaves } from './commit.js';
import type { Draft } from './draft.js';

export interface Plan<Outcome> {
  readonly drafts: readonly Draft[];
  /** Runs in the same transaction, before the drafts are stored. */
  readonly first?: (transaction: Transaction) => Promise<void>;
  /** Given every page as it now is. */
  readonly outcome: (pages: ReadonlyMap<string, Page>) => Outcome;
}

/** The one way in which pages change: plan from what was read, then store it only if that still holds. */
export class PageWriter {
  private readonly turns = new KeyedQueue();

  constructor(
    private readonly database: Database,
    private readonly events: EventBus,
  ) {}

  async write<Outcome>(
    actor: Actor,
    ids: readonly string[],
    makePlan: (pages: ReadonlyMap<string, Page>) => Promise<Plan<Outcome>>,
  ): Promise<Outcome> {
    const { plan, seen, stored } = await this.turns.run(ids, async () => {
      // Only another process can get in between, and then this one plans again from what that one saved.
      for (;;) {
        const seen = await readPages(this.database.reader, ids);
        const plan = await makePlan(seen);
        const stored = await this.database.write(async (transaction) => {
          for (const id of ids)
            if (!(await isUnchanged(transaction.knex, id, seen.get(id)))) return undefined;
          await plan.first?.(transaction);
          const saves = numberDrafts(transaction, actor, plan.drafts);
          await storeSaves(transaction, saves);
          return saves.map(({ page }) => page);
        });
        if (stored) return { plan, seen, stored };
      }
    });
    // After the pages' turn has ended, so that a handler may save them again.
    for (const [at, { event }] of plan.drafts.entries()) {
      event.data.newRevision = stored[at]?.revision;
      await this.events.afterCommit(event);
    }
    for (const page of stored) seen.set(page.id, page);
    return plan.outcome(seen);
  }
}
