import type { Actor } from '../../foundation/base/actor.js';
import { readTogether } from '../../foundation/db/statement.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { readStamps } from '../pages/page-table.js';
import type { Draft } from './draft.js';
import { LockCheck } from './locks.js';
import { isStale, StaleRead, type SeenPages } from './page-mutex.js';
import { storeDrafts, type Stored } from './saves.js';

/** What one call saves, all or nothing. */
export interface Commit {
  readonly actor: Actor;
  /** Someone else's lock on any of these refuses the commit. The actor's own locks on them end. */
  readonly seen: SeenPages;
  readonly drafts: readonly Draft[];
}

/** Stores one call's edits. Throws `StaleRead` if a page has changed since it was read, or the fault for a locked one. */
export async function commitEdits(
  transaction: Transaction,
  { actor, seen, drafts }: Commit,
): Promise<Stored> {
  const { knex } = transaction;
  const ids = [...seen.keys()];
  const [stamps, locks] = await readTogether(
    knex,
    () => readStamps(knex, ids),
    () => LockCheck.of(knex, ids),
  );
  if (isStale(seen, stamps)) throw new StaleRead();
  const refusal = locks.refusal(actor, ids);
  if (refusal) throw refusal;
  await locks.release(ids);
  return storeDrafts(transaction, actor, drafts);
}
