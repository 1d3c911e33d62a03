import type { Knex } from 'knex';
import { truncate } from '../../foundation/base/text.js';
import type { ChangeKind, Revision } from '../../foundation/changes/change.js';

export interface Move {
  readonly kind: ChangeKind;
  readonly from: string;
  readonly to: string;
  /** The namespaces whose links, written `namespace:`, lead to the page that moves. */
  readonly namespaces: readonly string[];
}

export interface Moved {
  readonly id: string;
  /** The other pages whose links were changed. */
  readonly rewritten: string[];
  /** Those that the actor can see but not save now, whose links still name the old id. */
  readonly skipped: string[];
}

export const MOVED_FROM = 'moved from ';
export const MOVED_TO = 'moved to ';

const TABLES = {
  page: { current: 'pages', history: 'revisions', keyColumn: 'page_key' },
  media: { current: 'media', history: 'media_revisions', keyColumn: 'media_key' },
};

interface Deleted {
  readonly id: string;
  readonly key: number | string;
  readonly revision: number;
}

/**
 * Frees the id of a deleted page or file for one that moves there. The deleted one's history is kept under
 * `ID_deleted_REVISION`, unless all it says is that something moved away.
 */
export async function freeId(knex: Knex, kind: ChangeKind, { id, key, revision }: Deleted): Promise<void> {
  const { current, history, keyColumn } = TABLES[kind];
  const own = { [keyColumn]: key };
  const summaries = await knex(history).where(own).limit(2).pluck<string[]>('summary');
  if (summaries.length === 1 && summaries[0]?.startsWith(MOVED_TO)) {
    for (const table of [history, current]) await knex(table).where(own).delete();
    return;
  }
  for (let number = revision; ; number++) {
    const aside = `${truncate(id, 230)}_deleted_${number}`;
    if (await knex(current).where({ id: aside }).first<unknown>('id')) continue;
    await knex(current).where(own).update({ id: aside });
    return;
  }
}

/** What the revision of a move comes after. Numbers must keep rising along the history and under the new id. */
export function revisionToFollow(
  moved: Pick<Revision, 'revision' | 'size'>,
  deletedTarget: Pick<Revision, 'revision'> | undefined,
): Pick<Revision, 'revision' | 'size'> {
  return { revision: Math.max(moved.revision, deletedTarget?.revision ?? 0), size: moved.size };
}
