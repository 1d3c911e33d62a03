import type { User } from '../base/actor.js';
import { insertRows } from '../db/bulk.js';
import type { Database } from '../db/database.js';
import type { Transaction } from '../db/write-queue.js';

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

/** The wiki's own table of users. */
export class UserStore {
  constructor(private readonly database: Database) {}

  async find(login: string): Promise<StoredUser | undefined> {
    const { reader } = this.database;
    const row = await reader<UserRow>('users').where({ login }).first();
    if (!row) return undefined;
    const groups = await reader('user_groups')
      .where({ login })
      .orderBy('position')
      .pluck<string[]>('group_name');
    return { user: { login, name: row.name, mail: row.mail, groups }, passwordHash: row.password_hash };
  }

  async isEmpty(): Promise<boolean> {
    return !(await this.database.reader<UserRow>('users').first('login'));
  }

  /** False if the login is taken. */
  add(stored: StoredUser): Promise<boolean> {
    return this.database.write(async (transaction) => {
      if (await transaction.knex<UserRow>('users').where('login', stored.user.login).first()) return false;
      await insertUser(transaction, stored);
      return true;
    });
  }
}

async function insertUser({ knex, state }: Transaction, { user, passwordHash }: StoredUser): Promise<void> {
  const { login, name, mail, groups } = user;
  await knex<UserRow>('users').insert({ login, name, mail, password_hash: passwordHash });
  const memberships = groups.map((group, position) => ({ login, group_name: group, position }));
  await insertRows(knex, 'user_groups', memberships);
  state.accessEpoch++;
}
