import type { Knex } from 'knex';
import { insertRows } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';

/** What the wiki notes about a login, whichever backend the user lives in. */
export type Mark =
  /** By an administrator. None of their credentials works. */
  | 'suspended'
  /** The same, until the identity provider vouches for them again. */
  | 'lapsed'
  /** In the wiki's own table of users, and counts there beside any backend. */
  | 'local'
  /** Made by single sign-on. It has no password, and its name and mail address are the provider's. */
  | 'managed'
  /** The user has set their own mail address, which therefore proves nothing. */
  | 'own-mail'
  /** A link to choose a password is waiting to be mailed. */
  | 'invite-due'
  | 'reset-due';

export function marksOf(knex: Knex, login: string): Promise<Mark[]> {
  return knex('user_marks').where({ login }).pluck<Mark[]>('mark');
}

export function loginsMarked(knex: Knex, mark: Mark): Promise<string[]> {
  return knex('user_marks').where({ mark }).orderBy('login').pluck<string[]>('login');
}

/** Those who may not act now. */
export async function barredLogins(knex: Knex): Promise<string[]> {
  return [...(await loginsMarked(knex, 'suspended')), ...(await loginsMarked(knex, 'lapsed'))];
}

/** Gives whether that changed anything. */
export async function setMark(
  { knex, state }: Transaction,
  login: string,
  mark: Mark,
  isSet = true,
): Promise<boolean> {
  if ((await marksOf(knex, login)).includes(mark) === isSet) return false;
  if (isSet) await insertRows(knex, 'user_marks', [{ login, mark }]);
  else await knex('user_marks').where({ login, mark }).delete();
  state.accessEpoch++;
  return true;
}
