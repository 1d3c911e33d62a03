import type { Knex } from 'knex';
import type { ChangeKind } from './change.js';

/** Pages and files keep their histories alike: a row in `current`, and revisions in `history` under its key. */
export const HISTORY_TABLES = {
  page: { current: 'pages', history: 'revisions', keyColumn: 'page_key' },
  media: { current: 'media', history: 'media_revisions', keyColumn: 'media_key' },
} as const satisfies Record<ChangeKind, object>;

/**
 * Pages or files, each with its current revision as `revisions`. Given an inner join, PostgreSQL starts from the history
 * whenever its statistics say that this is empty, and reads all of it for each id. It keeps the order of a left join,
 * unless a plain condition shows that to be an inner one.
 */
export function withCurrentRevision(knex: Knex, kind: ChangeKind): Knex.QueryBuilder {
  const { current, history, keyColumn: key } = HISTORY_TABLES[kind];
  const on = { [`revisions.${key}`]: `${current}.${key}`, 'revisions.revision': `${current}.revision` };
  return knex(current).leftJoin({ revisions: history }, on).whereRaw('coalesce(revisions.revision, -1) >= 0');
}
