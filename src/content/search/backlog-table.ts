import type { Knex } from 'knex';
import { randomSecret } from '../../foundation/base/secrets.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';

/** The duty to index one page. It passes to whoever claims the page next, as a later save does. */
export interface Claim {
  readonly generation: number;
  readonly key: number;
  readonly owner: string;
}

export interface BacklogRow {
  readonly generation: number;
  readonly page_key: number;
  readonly owner: string;
  readonly claimed_at: number;
}

export function readBacklog(knex: Knex): Promise<BacklogRow[]> {
  return knex('index_backlog').select<BacklogRow[]>().orderBy(['generation', 'page_key']);
}

export async function claim(
  { knex, state }: Transaction,
  generation: number,
  keys: readonly number[],
): Promise<Claim[]> {
  if (keys.length === 0) return [];
  const [owner, claimed_at] = [randomSecret(12), Date.now()];
  const rows = keys.map((page_key) => ({ generation, page_key, owner, claimed_at }));
  await insertRows(knex, 'index_backlog', rows, { key: ['generation', 'page_key'] });
  state.hasBacklog = 1;
  return keys.map((key) => ({ generation, key, owner }));
}

/** Those of one generation's claims that nobody has taken over. */
export async function stillHeld<Held extends Claim>(
  knex: Knex,
  generation: number,
  claims: readonly Held[],
): Promise<Held[]> {
  const query = knex('index_backlog').select('page_key', 'owner').where({ generation });
  const rows = await whereAmong<BacklogRow>(
    knex,
    query,
    'page_key',
    claims.map(({ key }) => key),
  );
  const owners = new Map(rows.map(({ page_key, owner }) => [page_key, owner]));
  return claims.filter(({ key, owner }) => owners.get(key) === owner);
}

/** For pages whose entries have just been written whole. */
export async function endClaims(
  { knex, state }: Transaction,
  generation: number,
  keys: readonly number[],
): Promise<void> {
  if (!state.hasBacklog) return;
  for (const table of ['index_patches', 'index_backlog'])
    await whereAmong(knex, knex(table).where({ generation }).delete(), 'page_key', keys);
  state.hasBacklog = Number((await knex('index_backlog').first<unknown>('page_key')) !== undefined);
}
