import type { Actor } from '../base/actor.js';
import { Batcher, type Job } from '../base/batcher.js';
import { KeyedQueue } from '../base/keyed-queue.js';
import type { Database } from '../db/database.js';
import type { EventBus } from '../events/event-bus.js';
import { readPages } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';
import { Committer, type Commit } from './committer.js';

export interface Plan<Outcome> extends Pick<Commit, 'drafts' | 'guarded' | 'first'> {
  /** Given every page as it now is. */
  readonly outcome: (pages: ReadonlyMap<string, Page>) => Outcome;
}

type Reading = Job<readonly string[], ReadonlyMap<string, Page>>;

const READINGS_AT_ONCE = 16;

/** The one way in which pages change: plan from what was read, then store it only if that still holds. */
export class PageWriter {
  private readonly turns = new KeyedQueue();
  private readonly readings = new Batcher((jobs: readonly Reading[]) => this.read(jobs), READINGS_AT_ONCE);
  private readonly committer: Committer;

  constructor(
    private readonly database: Database,
    private readonly events: EventBus,
  ) {
    this.committer = new Committer(database);
  }

  async write<Outcome>(
    actor: Actor,
    ids: readonly string[],
    makePlan: (pages: ReadonlyMap<string, Page>) => Promise<Plan<Outcome>>,
  ): Promise<Outcome> {
    const { plan, pages, stored } = await this.turns.run(ids, async () => {
      // Only another process can get in between, and then this one plans again from what that one saved.
      for (;;) {
        const pages = await this.readings.add(ids);
        const plan = await makePlan(pages);
        const stored = await this.committer.commit({
          ...plan,
          actor,
          seen: new Map(ids.map((id) => [id, pages.get(id)])),
        });
        if (stored) return { plan, pages, stored };
      }
    });
    // After the pages' turn has ended, so that a handler may save them again.
    for (const [at, { event }] of plan.drafts.entries()) {
      event.data.newRevision = stored[at]?.revision;
      await this.events.afterCommit(event);
    }
    return plan.outcome(new Map([...pages, ...stored.map((page) => [page.id, page] as const)]));
  }

  private async read(jobs: readonly Reading[]): Promise<void> {
    const pages = await readPages(
      this.database.reader,
      jobs.flatMap(({ input }) => input),
    );
    for (const job of jobs) job.resolve(pages);
  }
}
