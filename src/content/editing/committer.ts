import type { Actor } from '../../foundation/base/actor.js';
import type { Database } from '../../foundation/db/database.js';
import { GroupCommit } from '../../foundation/db/group-commit.js';
import { readTogether } from '../../foundation/db/statement.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { readStamps } from '../pages/page-table.js';
import type { Draft } from './draft.js';
import { LockCheck } from './locks.js';
import { isStale, StaleRead, type SeenPages } from './page-mutex.js';
import { numberDrafts, storeSaves, type NumberedDraft, type Stored } from './saves.js';

/** What one call saves, all or nothing. */
export interface Commit {
  readonly actor: Actor;
  /** Someone else's lock on any of these refuses the commit. The actor's own locks on them end. */
  readonly seen: SeenPages;
  readonly drafts: readonly Draft[];
}

const COMMITS_AT_ONCE = 64;

/**
 * Stores edits. Each commit must hold its pages' turn, so that no two of them are about one page. One that is
 * left out throws `StaleRead`, or the fault for a locked page.
 */
export class Committer extends GroupCommit<Commit, Stored> {
  constructor(database: Database) {
    super(database, storeTogether, COMMITS_AT_ONCE);
  }
}

/** Gives each commit's saves, or the reason why it was left out. */
async function storeTogether(
  transaction: Transaction,
  commits: readonly Commit[],
): Promise<(Stored | Error)[]> {
  const allIds = commits.flatMap(({ seen }) => [...seen.keys()]);
  const { knex } = transaction;
  const [stamps, locks] = await readTogether(
    knex,
    () => readStamps(knex, allIds),
    () => LockCheck.of(knex, allIds),
  );
  const outcomes: (NumberedDraft[] | Error)[] = [];
  for (const { actor, seen, drafts } of commits) {
    const ids = [...seen.keys()];
    const refusal = isStale(seen, stamps) ? new StaleRead() : locks.refusal(actor, ids);
    if (!refusal) await locks.release(ids);
    outcomes.push(refusal ?? numberDrafts(transaction, actor, drafts));
  }
  const all = outcomes.flatMap((outcome) => (outcome instanceof Error ? [] : outcome));
  await storeSaves(transaction, all);
  return outcomes;
}
