import type { Transaction } from '../../foundation/db/write-queue.js';

/** The tables that hold something in a user's name, whichever backend the user lives in. */
const HELD_BY_LOGIN = ['tokens', 'oauth_requests', 'remote_links'];

export async function forgetUser({ knex, state }: Transaction, login: string): Promise<void> {
  for (const table of HELD_BY_LOGIN) await knex(table).where({ login }).delete();
  state.accessEpoch++;
}

/** Renames the user in access rules too. Otherwise they would escape a denial, and a new user inherit a grant. */
export async function renameUser(transaction: Transaction, from: string, to: string): Promise<void> {
  const { knex } = transaction;
  await forgetUser(transaction, to);
  for (const table of HELD_BY_LOGIN) await knex(table).where({ login: from }).update({ login: to });
  const scopes = await knex('access_rules').where({ subject: from }).pluck<string[]>('scope');
  await knex('access_rules').where({ subject: to }).whereIn('scope', scopes).delete();
  await knex('access_rules').where({ subject: from }).update({ subject: to });
}

export async function endSessions({ knex }: Transaction, login: string): Promise<void> {
  await knex('tokens').where({ login, kind: 'session' }).delete();
}
