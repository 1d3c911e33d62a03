import type { Knex } from 'knex';
import type { User } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';

export interface StoredUser {
  readonly user: User;
  readonly passwordHash: string;
}

interface UserRow {
  login: string;
  name: string;
  mail: string;
  password_hash: string;
}

/** What must be stored in the same transaction as a change to a user. */
export type Alongside = (transaction: Transaction) => Promise<void>;

/** The wiki's own table of users. */
export class UserStore {
  constructor(private readonly database: Database) {}

  async find(login: string): Promise<StoredUser | undefined> {
    return (await readUsers(this.database.reader, login))[0];
  }

  all(): Promise<StoredUser[]> {
    return readUsers(this.database.reader);
  }

  /** False if the login is taken. */
  add(stored: StoredUser, alongside?: Alongside): Promise<boolean> {
    return this.database.write(async (transaction) => {
      const { knex, state } = transaction;
      if ((await readUsers(knex, stored.user.login)).length > 0) return false;
      await insertUser(knex, stored);
      await alongside?.(transaction);
      state.accessEpoch++;
      return true;
    });
  }

  /** Replaces a user by what `change` makes of them as they are now. Undefined removes them. */
  replace(
    login: string,
    change: (stored: StoredUser) => StoredUser | undefined,
    alongside?: Alongside,
  ): Promise<void> {
    return this.database.write(async (transaction) => {
      const { knex, state } = transaction;
      const [before] = await readUsers(knex, login);
      if (!before) throw new Fault('userMissing', quote(login));
      await deleteUser(knex, login);
      const after = change(before);
      if (after && (await readUsers(knex, after.user.login)).length > 0)
        throw new Fault('userExists', quote(after.user.login));
      if (after) await insertUser(knex, after);
      await alongside?.(transaction);
      state.accessEpoch++;
    });
  }
}

/** One user, or all of them in login order. */
export async function readUsers(knex: Knex, login?: string): Promise<StoredUser[]> {
  const rows = await knex<UserRow>('users')
    .where(login === undefined ? {} : { login })
    .orderBy('login');
  const groups = new Map(rows.map((row) => [row.login, [] as string[]]));
  const memberships = knex('user_groups').select('login', 'group_name as name').orderBy('position');
  for (const each of await whereAmong<{ login: string; name: string }>(knex, memberships, 'login', [
    ...groups.keys(),
  ])) {
    groups.get(each.login)?.push(each.name);
  }
  return rows.map(({ password_hash: passwordHash, ...user }) => {
    return { user: { ...user, groups: groups.get(user.login) ?? [] }, passwordHash };
  });
}

export async function deleteUser(knex: Knex, login: string): Promise<void> {
  for (const table of ['users', 'user_groups']) await knex(table).where({ login }).delete();
}

export async function insertUser(knex: Knex, { user, passwordHash }: StoredUser): Promise<void> {
  const { login, name, mail, groups } = user;
  await knex<UserRow>('users').insert({ login, name, mail, password_hash: passwordHash });
  const memberships = [...new Set(groups)].map((group, position) => ({ login, group_name: group, position }));
  await insertRows(knex, 'user_groups', memberships);
}
