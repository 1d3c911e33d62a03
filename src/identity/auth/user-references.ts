import type { Knex } from 'knex';
import { holderOf } from '../../foundation/base/actor.js';
import type { Author } from '../../foundation/changes/audit-log.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { changeRules, readRules } from '../access/rule-table.js';
import type { Rule } from '../access/rule.js';
import { revokeWhere } from './token-store.js';

/** Rows that name a user by login, whichever backend the user lives in. */
export interface UserReference {
  /** Makes sure that a later user with this login inherits nothing. */
  clear(knex: Knex, login: string): Promise<unknown>;
  rename(knex: Knex, from: string, to: string): Promise<unknown>;
}

/** The rows of a table that have the user's login in `column`. They are deleted with the user, or else set to `orphaned`. */
export function rowsOfUser(
  table: string,
  column: string,
  { orphaned, spell = (login) => login }: { orphaned?: object; spell?: (login: string) => string } = {},
): UserReference {
  return {
    clear(knex, login) {
      const rows = knex(table).where(column, spell(login));
      return orphaned ? rows.update(orphaned) : rows.delete();
    },
    rename: (knex, from, to) => knex(table).where(column, spell(from)).update(column, spell(to)),
  };
}

const asHolder = (login: string): string => holderOf({ user: { login } });

/** All that must follow when a user is removed or renamed, in the same transaction. Features add their tables. */
export class UserReferences {
  private readonly references = [
    rowsOfUser('tokens', 'login'),
    rowsOfUser('user_marks', 'login'),
    rowsOfUser('oauth_requests', 'login'),
    rowsOfUser('page_locks', 'holder', { spell: asHolder }),
    rowsOfUser('resumable_uploads', 'owner', {
      spell: asHolder,
      orphaned: { owner: '', writer: '', expires_at: 0 },
    }),
    rowsOfUser('import_users', 'login', { orphaned: { login: null } }),
  ];

  add(reference: UserReference): void {
    this.references.push(reference);
  }

  /** Clears what an earlier user left under a login. Rules stay, since they may have been set ahead for the new one. */
  async clear(transaction: Transaction, author: Author, login: string): Promise<void> {
    await endCredentials(transaction, author, login);
    for (const reference of this.references) await reference.clear(transaction.knex, login);
  }

  /** Clears the user's access rules too. */
  async forget(transaction: Transaction, author: Author, login: string): Promise<void> {
    await this.clear(transaction, author, login);
    await changeRules(transaction, author, { remove: await rulesOf(transaction.knex, login) });
  }

  /** Renames the user in access rules too. Otherwise they would escape a denial, and a new user inherit a grant. */
  async rename(transaction: Transaction, author: Author, from: string, to: string): Promise<void> {
    const { knex } = transaction;
    await this.clear(transaction, author, to);
    for (const reference of this.references) await reference.rename(knex, from, to);
    const remove = await rulesOf(knex, from);
    await changeRules(transaction, author, { remove, set: remove.map((rule) => ({ ...rule, subject: to })) });
  }
}

/** An outside backend's login may look like a group, whose rules are not that user's. */
async function rulesOf(knex: Knex, login: string): Promise<Rule[]> {
  return login.startsWith('@') ? [] : readRules(knex, { subject: login });
}

/** After a password was set in this wiki, which a repeated import must then leave alone. */
export async function notePasswordChange(transaction: Transaction, login: string): Promise<void> {
  await endSessions(transaction, login);
  await transaction.knex('import_users').where({ login }).update({ has_own_password: 1 });
}

/** With the links to choose a password. Tokens that were made in a session go on. */
export async function endSessions({ knex }: Transaction, login: string): Promise<void> {
  await knex('tokens').where({ login }).whereIn('kind', ['session', 'password']).delete();
}

/** Sessions, tokens and grants, and so the links that they have signed. */
export async function endCredentials(transaction: Transaction, author: Author, login: string): Promise<void> {
  await transaction.knex('oauth_requests').where({ login }).delete();
  await revokeWhere(transaction, author, { login });
}
