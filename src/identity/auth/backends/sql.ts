import type { User } from '../../../foundation/base/actor.js';
import { Fault, messageOf, quote } from '../../../foundation/base/fault.js';
import type { Log } from '../../../foundation/base/log.js';
import { secretsMatch } from '../../../foundation/base/secrets.js';
import {
  ForeignDatabase,
  urlOfDsn,
  type ForeignRow,
  type RunSql,
} from '../../../foundation/db/foreign-database.js';
import type { SqlAuthSettings, SqlStatement } from '../../../foundation/settings/accounts.js';
import type { Ability, SignInBackend, UserChanges, UserFilter } from '../backend.js';
import { SCHEMES, type PasswordHasher } from '../passwords/password-hasher.js';
import { SqlStatements, textOf } from './sql-statements.js';

const NEEDED: Readonly<Record<Ability, readonly SqlStatement[]>> = {
  list: ['list-users'],
  count: ['count-users'],
  add: ['select-groups', 'insert-user', 'insert-group', 'join-group'],
  remove: ['select-groups', 'leave-group', 'delete-user'],
  rename: ['update-user-login'],
  details: ['update-user-info'],
  password: ['update-user-pass'],
  groups: ['select-groups', 'leave-group', 'join-group', 'insert-group'],
};

/** Users in another program's database, reached through the statements of the settings. */
export class SqlBackend implements SignInBackend {
  private readonly database: ForeignDatabase;

  constructor(
    private readonly settings: SqlAuthSettings,
    private readonly defaultGroup: string,
    private readonly hasher: PasswordHasher,
    private readonly log: Log,
    timeoutSeconds: number,
  ) {
    const missing = (['select-user', 'select-user-groups'] as const).find((name) => !settings[name]);
    if (missing) throw new Error(`it needs the statement sqlAuth.${missing}`);
    if (!SCHEMES.has(settings.passcrypt)) {
      throw new Error(`sqlAuth.passcrypt must be one of ${[...SCHEMES.keys()].join(', ')}`);
    }
    this.database = new ForeignDatabase(
      urlOfDsn(settings.dsn, settings.user, settings.pass),
      log,
      timeoutSeconds,
    );
  }

  lacks(ability: Ability): string | undefined {
    const missing = NEEDED[ability].filter((name) => !this.settings[name]);
    return missing.length > 0 ? `sqlAuth lacks the statement ${missing.join(', ')}` : undefined;
  }

  find(login: string): Promise<User | undefined> {
    return this.read(async (sql) => this.describe(sql, await sql.user(login)));
  }

  checkPassword(login: string, password: string): Promise<User | undefined> {
    return this.read(async (sql) => {
      const row = await sql.user(login);
      return (await this.accepts(sql, row, password)) ? this.describe(sql, row) : undefined;
    });
  }

  list(filter: UserFilter, start: number, limit: number): Promise<User[]> {
    return this.read(async (sql) => {
      const users: User[] = [];
      for (const row of await sql.run('list-users', {
        ...patterns(filter),
        start,
        limit,
        end: start + limit,
      })) {
        const user = await this.describe(sql, await sql.user(textOf(row, 'user')));
        if (user) users.push(user);
      }
      return users;
    });
  }

  count(filter: UserFilter): Promise<number> {
    return this.read(async (sql) =>
      Number(textOf((await sql.run('count-users', patterns(filter)))[0] ?? {}, 'count')),
    );
  }

  async add({ login, name, mail, groups }: User, password: string): Promise<boolean> {
    const secrets = await this.secrets(password);
    return this.write(async (sql) => {
      if (await sql.user(login)) return false;
      await sql.run('insert-user', { user: login, name, mail, ...secrets });
      await sql.setGroups(await sql.existingUser(login), groups);
      return true;
    });
  }

  remove(login: string): Promise<void> {
    return this.write(async (sql) => {
      const row = await sql.existingUser(login);
      await sql.setGroups(row, []);
      await sql.run('delete-user', row);
    });
  }

  async update(login: string, { login: newlogin, name, mail, groups, password }: UserChanges): Promise<void> {
    const secrets = password && (await this.secrets(password));
    await this.write(async (sql) => {
      const row = await sql.existingUser(login);
      if (secrets) await sql.run('update-user-pass', { ...row, ...secrets });
      if (name !== undefined || mail !== undefined) {
        await sql.run('update-user-info', { ...row, name: name ?? row.name, mail: mail ?? row.mail });
      }
      if (groups) await sql.setGroups(row, groups);
      if (newlogin === undefined) return;
      if (await sql.user(newlogin)) throw new Fault('userExists', quote(newlogin));
      await sql.run('update-user-login', { ...row, newlogin });
    });
  }

  close(): Promise<void> {
    return this.database.close();
  }

  private async accepts(sql: SqlStatements, row: ForeignRow | undefined, password: string): Promise<boolean> {
    if (this.settings['check-pass']) {
      const secrets = await this.secrets(password);
      return row !== undefined && (await sql.run('check-pass', { ...row, ...secrets })).length === 1;
    }
    const clear = row && !('hash' in row) ? textOf(row, 'clear') : undefined;
    if (clear && secretsMatch(clear, password)) return true;
    return this.hasher.verify(row && 'hash' in row ? textOf(row, 'hash') : undefined, password);
  }

  private async describe(sql: SqlStatements, row: ForeignRow | undefined): Promise<User | undefined> {
    if (!row) return undefined;
    const groups = [...new Set([this.defaultGroup, ...(await sql.groupsOf(row))])].filter(Boolean);
    return { login: textOf(row, 'user'), name: textOf(row, 'name'), mail: textOf(row, 'mail'), groups };
  }

  private async secrets(password: string): Promise<{ clear: string; hash: string }> {
    return { clear: password, hash: await this.hasher.hash(password, SCHEMES.get(this.settings.passcrypt)) };
  }

  private read<Result>(work: (sql: SqlStatements) => Promise<Result>): Promise<Result> {
    return this.withDebugDetail(work(this.statements(this.database.run)));
  }

  private write<Result>(work: (sql: SqlStatements) => Promise<Result>): Promise<Result> {
    return this.withDebugDetail(this.database.transaction((run) => work(this.statements(run))));
  }

  private statements(run: RunSql): SqlStatements {
    return new SqlStatements(this.settings, run, this.log);
  }

  private async withDebugDetail<Result>(work: Promise<Result>): Promise<Result> {
    try {
      return await work;
    } catch (cause) {
      if (cause instanceof Fault || !this.settings.debug) throw cause;
      throw new Fault('unavailable', `the SQL backend failed: ${messageOf(cause)}`, { cause });
    }
  }
}

function patterns({ user, name, mail, group }: UserFilter): ForeignRow {
  return { user: `%${user}%`, name: `%${name}%`, mail: `%${mail}%`, group: `%${group}%` };
}
