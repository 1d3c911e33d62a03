import type { User } from '../../foundation/base/actor.js';
import { compareText } from '../../foundation/base/lists.js';
import { isPlainName } from '../../foundation/base/text.js';
import { passesFilter, type SignInBackend, type UserFilter } from '../../identity/auth/backend.js';
import type { Connection } from './connection.js';
import { Groups } from './groups.js';
import type { Leavers } from './leavers.js';
import type { People, Person } from './people.js';

/** Searches for the user, and then binds as them. It changes nothing in the directory. */
export class LdapBackend implements SignInBackend {
  readonly isDirectory = true;

  constructor(
    private readonly people: People,
    private readonly leavers: Leavers,
    private readonly defaultGroup: string,
  ) {}

  cleanName(name: string): string {
    return this.people.cleanName(name);
  }

  async find(login: string): Promise<User | undefined> {
    const found = await this.people.connector.use(async (connection) => {
      const person = await this.people.find(connection, login);
      return (
        person && { person, user: await this.userOf(person, new Groups(connection, this.people.settings)) }
      );
    });
    if (found) await this.leavers.recognise(found.person);
    return found?.user;
  }

  /** The groups are left out, since the wiki then asks `find`. */
  checkPassword(login: string, password: string): Promise<User | undefined> {
    return this.people.connector.use(async (connection) => {
      const person = await this.people.find(connection, login);
      return person && (await connection.accepts(person.entry.dn, password))
        ? withoutGroups(person)
        : undefined;
    });
  }

  list(filter: UserFilter, start: number, limit: number): Promise<User[]> {
    return this.people.connector.use(async (connection) => {
      const groups = new Groups(connection, this.people.settings);
      const users: User[] = [];
      for (const person of (await this.passing(connection, groups, filter, start + limit)).slice(start))
        users.push(await this.userOf(person, groups));
      return users;
    });
  }

  count(filter: UserFilter): Promise<number> {
    return this.people.connector.use(async (connection) => {
      return (await this.passing(connection, new Groups(connection, this.people.settings), filter, Infinity))
        .length;
    });
  }

  /** In login order. Groups cost a search for each person, so they are read only where the filter asks about them. */
  private async passing(
    connection: Connection,
    groups: Groups,
    filter: UserFilter,
    most: number,
  ): Promise<Person[]> {
    const passing: Person[] = [];
    for (const person of (await this.people.everyone(connection)).sort((a, b) =>
      compareText(a.login, b.login),
    )) {
      if (passing.length >= most) break;
      if (!passesFilter(withoutGroups(person), { ...filter, group: '' })) continue;
      if (!filter.group || passesFilter(await this.userOf(person, groups), filter)) passing.push(person);
    }
    return passing;
  }

  private async userOf(person: Person, groups: Groups): Promise<User> {
    const own = (await groups.of(person)).map((name) => this.cleanName(name)).sort(compareText);
    const names = [this.cleanName(this.defaultGroup), ...own].filter((name) => isPlainName(name));
    return { ...withoutGroups(person), groups: [...new Set(names)] };
  }
}

function withoutGroups({ login, name, mail }: Person): User {
  return { login, name, mail, groups: [] };
}
