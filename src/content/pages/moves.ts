import type { Knex } from 'knex';
import { movesFrom, presentIds, type LoggedMove } from '../../foundation/changes/move-log.js';
import { SET_ASIDE_MARK } from '../../identity/access/set-aside.js';
import type { Page } from './page.js';

// These check no permission.

/** The present id of the page that was at `id` at `revision`. */
export async function idAfterMoves(knex: Knex, id: string, revision: number): Promise<string> {
  for (const move of await movesFrom(knex, 'page', [id])) {
    // A history that was set aside had been deleted, and an edit of it is a conflict with the page that came.
    if (move.revision <= revision || move.to.includes(SET_ASIDE_MARK)) continue;
    const base = knex('revisions').where({ page_key: Number(move.key), revision });
    if (await base.first<unknown>('revision')) return (await presentIdOf(knex, move)) ?? id;
  }
  return id;
}

/** If this is only what a move left behind, the present id of the page that moved. */
export async function whereItWent(knex: Knex, { id, live, stamp }: Page): Promise<string | undefined> {
  const move = live || stamp > 1 ? undefined : (await movesFrom(knex, 'page', [id])).at(-1);
  return move && presentIdOf(knex, move);
}

async function presentIdOf(knex: Knex, { key }: LoggedMove): Promise<string | undefined> {
  return (await presentIds(knex, 'page', [key])).get(key);
}
