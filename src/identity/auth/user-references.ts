import type { Knex } from 'knex';
import { holderOf } from '../../foundation/base/actor.js';
import type { Transaction } from '../../foundation/db/write-queue.js';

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
  async clear({ knex, state }: Transaction, login: string): Promise<void> {
    for (const reference of this.references) await reference.clear(knex, login);
    state.accessEpoch++;
  }

  /** Clears the user's access rules too. */
  async forget(transaction: Transaction, login: string): Promise<void> {
    await this.clear(transaction, login);
    // An outside backend's login may look like a group, whose rules are not that user's.
    if (!login.startsWith('@')) await transaction.knex('access_rules').where({ subject: login }).delete();
  }

  /** Renames the user in access rules too. Otherwise they would escape a denial, and a new user inherit a grant. */
  async rename(transaction: Transaction, from: string, to: string): Promise<void> {
    const { knex } = transaction;
    await this.clear(transaction, to);
    for (const reference of this.references) await reference.rename(knex, from, to);
    if (from.startsWith('@')) return;
    const scopes = await knex('access_rules').where({ subject: from }).pluck<string[]>('scope');
    await knex('access_rules').where({ subject: to }).whereIn('scope', scopes).delete();
    await knex('access_rules').where({ subject: from }).update({ subject: to });
  }
}

/** After a password was set in this wiki, which a repeated import must then leave alone. */
export async function notePasswordChange(transaction: Transaction, login: string): Promise<void> {
  await endSessions(transaction, login);
  await transaction.knex('import_users').where({ login }).update({ has_own_password: 1 });
}

export async function endSessions({ knex }: Transaction, login: string): Promise<void> {
  await knex('tokens').where({ login, kind: 'session' }).delete();
}
