import type { Knex } from 'knex';
import { truncate } from '../base/text.js';
import type { ChangeKind } from '../changes/change.js';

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
export async function vacate(knex: Knex, kind: ChangeKind, { id, key, revision }: Deleted): Promise<void> {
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
