import type { Actor } from '../base/actor.js';
import { Batcher, type Job } from '../base/batcher.js';
import type { Fault } from '../base/fault.js';
import type { Database } from '../db/database.js';
import { classifyError } from '../db/errors.js';
import type { Transaction } from '../db/write-queue.js';
import { isSameState, readStamps } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';
import { numberDrafts, storeSaves, type Save } from './commit.js';
import type { Draft } from './draft.js';
import { LockCheck } from './locks.js';

export interface Commit {
  readonly actor: Actor;
  /** Every page that the drafts were made from, as it was read. */
  readonly seen: ReadonlyMap<string, Page | undefined>;
  readonly drafts: readonly Draft[];
  /** The pages on which someone else's lock stops this, and the actor's own ends. */
  readonly guarded: readonly string[];
  /** Runs in the same transaction, before the drafts are stored. */
  readonly first?: ((transaction: Transaction) => Promise<void>) | undefined;
}

/** The stored pages, or undefined if one had changed since it was read. */
type Committed = Page[] | undefined;
type CommitJob = Job<Commit, Committed>;

const COMMITS_AT_ONCE = 64;

/**
 * Stores saves. Those that wait together share their statements as well as their transaction, and a statement
 * costs more than its rows do. No two of them may be about the same page.
 */
export class Committer {
  private readonly batcher = new Batcher((jobs: readonly CommitJob[]) => this.settle(jobs), COMMITS_AT_ONCE);

  constructor(private readonly database: Database) {}

  commit(commit: Commit): Promise<Committed> {
    return this.batcher.add(commit);
  }

  private async settle(jobs: readonly CommitJob[]): Promise<void> {
    // What may refuse half-way needs a transaction that can be undone alone.
    const [alone, together] = [
      jobs.filter(({ input }) => input.first),
      jobs.filter(({ input }) => !input.first),
    ];
    await Promise.all([together, ...alone.map((job) => [job])].map((group) => this.write(group)));
  }

  private async write(jobs: readonly CommitJob[]): Promise<void> {
    if (jobs.length === 0) return;
    const progress = { reachedCommit: false };
    try {
      const outcomes = await this.database.write(async (transaction) => {
        const stored = await store(
          transaction,
          jobs.map(({ input }) => input),
        );
        progress.reachedCommit = true;
        return stored;
      });
      outcomes.forEach((outcome, at) =>
        outcome instanceof Error ? jobs[at]?.reject(outcome) : jobs[at]?.resolve(outcome),
      );
    } catch (error) {
      // One save that the database refuses must not take the others with it. A failed commit may have landed.
      if (jobs.length > 1 && !progress.reachedCommit && !classifyError(error))
        await Promise.all(jobs.map((job) => this.write([job])));
      else for (const job of jobs) job.reject(error);
    }
  }
}

async function store(transaction: Transaction, commits: readonly Commit[]): Promise<(Committed | Fault)[]> {
  const { knex } = transaction;
  const now = await readStamps(
    knex,
    commits.flatMap(({ seen }) => [...seen.keys()]),
  );
  const locks = await LockCheck.of(
    knex,
    commits.flatMap(({ guarded }) => guarded),
  );
  const outcomes: (Committed | Fault)[] = [];
  const saves: Save[][] = [];
  for (const { actor, seen, drafts, guarded, first } of commits) {
    const isStale = [...seen].some(([id, page]) => !isSameState(now.get(id), page));
    const refusal = isStale ? undefined : locks.refusal(actor, guarded);
    if (isStale || refusal) {
      outcomes.push(refusal);
      continue;
    }
    await locks.release(guarded);
    await first?.(transaction);
    const numbered = numberDrafts(transaction, actor, drafts);
    saves.push(numbered);
    outcomes.push(numbered.map(({ page }) => page));
  }
  await storeSaves(transaction, saves.flat());
  return outcomes;
}
