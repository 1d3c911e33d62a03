import type { Actor } from '../../foundation/base/actor.js';
import { trimCharacters, truncate } from '../../foundation/base/text.js';
import type { ChangeKind, Revision } from '../../foundation/changes/change.js';
import { HISTORY_TABLES } from '../../foundation/changes/history-tables.js';
import { logMove } from '../../foundation/changes/move-log.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { IdChange } from '../../identity/access/moved-rights.js';
import { keepProtected, SET_ASIDE_MARK } from '../../identity/access/set-aside.js';
import { idsNamedBy } from '../pages/move-summaries.js';

export interface Move extends IdChange {
  /** The namespaces whose links, written `namespace:`, lead to the page that moves. */
  readonly namespaces: readonly string[];
  /** The page's aliases that do not come along. */
  readonly aliases?: readonly string[];
  /** `to` as the caller wrote it. */
  readonly written?: string;
  /** Set if `from` and `to` are namespaces, with all the pages and files in them. */
  readonly isNamespace?: boolean;
}

export interface Moved {
  readonly id: string;
  /** The other pages whose links were changed. */
  readonly rewritten: string[];
  /** Those that the actor can see, and whose links still name the old id. */
  readonly skipped: string[];
}

/** The id that a page, a file or a namespace has after the move. */
export function idAfter(move: Move, kind: ChangeKind | 'namespace', id: string): string {
  const { from, to } = move;
  if (!move.isNamespace) return kind === move.kind && (id === from || move.aliases?.includes(id)) ? to : id;
  return id.startsWith(`${from}:`) || (kind === 'namespace' && id === from) ? to + id.slice(from.length) : id;
}

/** Leaves room for the mark and a number in an id of 255 characters. */
const LONGEST_STEM = 230;

interface Deleted {
  readonly id: string;
  readonly key: number | string;
  readonly revision: number;
}

/**
 * Frees the id of a deleted page or file for one that moves there. The deleted one's history is kept under
 * `ID_deleted_REVISION`, as protected as before, unless all it says is that something moved away.
 */
export async function freeId(
  transaction: Transaction,
  actor: Actor,
  kind: ChangeKind,
  deleted: Deleted,
): Promise<void> {
  const { knex } = transaction;
  const { id, key, revision } = deleted;
  const { current, history, keyColumn } = HISTORY_TABLES[kind];
  const own = { [keyColumn]: key };
  const [first, second] = await knex(history).where(own).limit(2).select<Revision[]>('type', 'summary');
  if (first && !second && idsNamedBy(first).length > 0) {
    for (const table of [history, current]) await knex(table).where(own).delete();
    return;
  }
  const stem = trimCharacters(truncate(id, LONGEST_STEM), ':._-');
  for (let number = revision; ; number++) {
    const aside = `${stem}${SET_ASIDE_MARK}${number}`;
    if (await knex(current).where({ id: aside }).first<unknown>('id')) continue;
    await renameDeleted(transaction, kind, deleted, aside);
    return keepProtected(transaction, actor, kind, id, aside);
  }
}

/** Gives the history of something deleted a free id. It gets no revision for that. */
export async function renameDeleted(
  transaction: Transaction,
  kind: ChangeKind,
  { id, key, revision }: Deleted,
  to: string,
): Promise<void> {
  const { current, keyColumn } = HISTORY_TABLES[kind];
  await transaction.knex(current).where(keyColumn, key).update({ id: to });
  await logMove(transaction, kind, { key: String(key), from: id, to, revision: revision + 1 });
}

/** What the revision of a move comes after. Numbers must keep rising along the history and under the new id. */
export function revisionToFollow(
  moved: Pick<Revision, 'revision' | 'size'>,
  deletedTarget: Pick<Revision, 'revision'> | undefined,
): Pick<Revision, 'revision' | 'size'> {
  return { revision: Math.max(moved.revision, deletedTarget?.revision ?? 0), size: moved.size };
}
