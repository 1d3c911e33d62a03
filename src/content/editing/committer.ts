import type { Actor } from '../../foundation/base/actor.js';
import { Batcher, type Job } from '../../foundation/base/batcher.js';
import type { Database } from '../../foundation/db/database.js';
import { classifyError } from '../../foundation/db/errors.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { readStamps } from '../pages/page-table.js';
import { writeEntries } from '../search/index-writer.js';
import type { Draft } from './draft.js';
import { LockCheck } from './locks.js';
import { isStale, StaleRead, type SeenPages } from './page-turns.js';
import { numberDrafts, storeSaves, type NumberedDraft, entriesOf, type Stored } from './saves.js';

/** What one call saves, all or nothing. */
export interface Commit {
  readonly actor: Actor;
  /** Someone else's lock on any of these refuses the commit. The actor's own locks on them end. */
  readonly seen: SeenPages;
  readonly drafts: readonly Draft[];
}

type CommitJob = Job<Commit, Stored>;

const COMMITS_AT_ONCE = 64;

/**
 * Stores edits. Commits that wait together are written by the same statements, since a statement costs more than
 * its rows do. Each must hold its pages' turn, so that no two of them are about one page.
 */
export class Committer {
  private readonly batcher = new Batcher((jobs: readonly CommitJob[]) => this.write(jobs), COMMITS_AT_ONCE);

  constructor(private readonly database: Database) {}

  /** Resolves once the drafts are on disk. Throws `StaleRead`, or the fault for a locked page. */
  commit(commit: Commit): Promise<Stored> {
    return this.batcher.add(commit);
  }

  private async write(jobs: readonly CommitJob[]): Promise<void> {
    const commits = jobs.map(({ input }) => input);
    const progress = { reachedCommit: false };
    try {
      const outcomes = await this.database.write(async (transaction) => {
        const stored = await storeTogether(transaction, commits);
        progress.reachedCommit = true;
        return stored;
      });
      outcomes.forEach((outcome, at) =>
        outcome instanceof Error ? jobs[at]?.reject(outcome) : jobs[at]?.resolve(outcome),
      );
    } catch (error) {
      // If the database refused one save's rows, the others succeed when each is tried alone. That is unsafe once
      // the COMMIT was sent, which may have been stored although it failed.
      if (jobs.length > 1 && !progress.reachedCommit && !classifyError(error))
        await Promise.all(jobs.map((job) => this.write([job])));
      else for (const job of jobs) job.reject(error);
    }
  }
}

/** Gives each commit's saves, or the reason why it was left out. */
async function storeTogether(
  transaction: Transaction,
  commits: readonly Commit[],
): Promise<(Stored | Error)[]> {
  const allIds = commits.flatMap(({ seen }) => [...seen.keys()]);
  const stamps = await readStamps(transaction.knex, allIds);
  const locks = await LockCheck.of(transaction.knex, allIds);
  const outcomes: (NumberedDraft[] | Error)[] = [];
  for (const { actor, seen, drafts } of commits) {
    const ids = [...seen.keys()];
    const refusal = isStale(seen, stamps) ? new StaleRead() : locks.refusal(actor, ids);
    if (!refusal) await locks.release(ids);
    outcomes.push(refusal ?? numberDrafts(transaction, actor, drafts));
  }
  const all = outcomes.flatMap((outcome) => (outcome instanceof Error ? [] : outcome));
  await storeSaves(transaction, all);
  const pending = await writeEntries(transaction, entriesOf(all));
  return outcomes.map((saves) => {
    if (saves instanceof Error) return saves;
    const own = entriesOf(saves);
    return { saves, pending: pending.filter(({ key }) => own.has(key)) };
  });
}
