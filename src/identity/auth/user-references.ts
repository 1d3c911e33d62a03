import { holderOf } from '../../foundation/base/actor.js';
import type { Transaction } from '../../foundation/db/write-queue.js';

/** The tables that hold a credential in a user's name, whichever backend the user lives in. */
const HELD_BY_LOGIN = ['tokens', 'oauth_requests', 'remote_links'];

const locksOf = (login: string): { holder: string } => ({ holder: holderOf({ user: { login } }) });
const uploadsOf = (login: string): { owner: string } => ({ owner: holderOf({ user: { login } }) });

/** Clears what an earlier user left under a login. Rules stay, since they may have been set ahead for the new one. */
export async function clearLogin({ knex, state }: Transaction, login: string): Promise<void> {
  for (const table of HELD_BY_LOGIN) await knex(table).where({ login }).delete();
  await knex('page_locks').where(locksOf(login)).delete();
  await knex('webhooks').where({ owner: login }).update({ stopped_by: 'removal' });
  await knex('resumable_uploads').where(uploadsOf(login)).update({ owner: '', writer: '', expires_at: 0 });
  await knex('import_users').where({ login }).update({ login: null });
  state.accessEpoch++;
}

export async function forgetUser(transaction: Transaction, login: string): Promise<void> {
  await clearLogin(transaction, login);
  // An outside backend's login may look like a group, whose rules are not that user's.
  if (!login.startsWith('@')) await transaction.knex('access_rules').where({ subject: login }).delete();
}

/** Renames the user in access rules too. Otherwise they would escape a denial, and a new user inherit a grant. */
export async function renameUser(transaction: Transaction, from: string, to: string): Promise<void> {
  const { knex } = transaction;
  await clearLogin(transaction, to);
  for (const table of HELD_BY_LOGIN) await knex(table).where({ login: from }).update({ login: to });
  await knex('page_locks').where(locksOf(from)).update(locksOf(to));
  await knex('webhooks').where({ owner: from }).update({ owner: to });
  await knex('resumable_uploads').where(uploadsOf(from)).update(uploadsOf(to));
  await knex('import_users').where({ login: from }).update({ login: to });
  if (from.startsWith('@')) return;
  const scopes = await knex('access_rules').where({ subject: from }).pluck<string[]>('scope');
  await knex('access_rules').where({ subject: to }).whereIn('scope', scopes).delete();
  await knex('access_rules').where({ subject: from }).update({ subject: to });
}

/** After a password was set in this wiki, which a repeated import must then leave alone. */
export async function notePasswordChange(transaction: Transaction, login: string): Promise<void> {
  await endSessions(transaction, login);
  await transaction.knex('import_users').where({ login }).update({ has_own_password: 1 });
}

export async function endSessions({ knex }: Transaction, login: string): Promise<void> {
  await knex('tokens').where({ login, kind: 'session' }).delete();
}
