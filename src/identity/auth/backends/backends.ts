import type { User } from '../../../foundation/base/actor.js';
import { Fault, messageOf } from '../../../foundation/base/fault.js';
import { compareText } from '../../../foundation/base/lists.js';
import type { Log } from '../../../foundation/base/log.js';
import type { Database } from '../../../foundation/db/database.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { Directory } from '../../access/audience.js';
import { ANYONE, passesFilter, whyUnable, type SignInBackend, type UserFilter } from '../backend.js';
import { PasswordHasher } from '../passwords/password-hasher.js';
import { loginsMarked, marksOf, type Mark } from '../user-marks.js';
import { UserStore } from '../user-store.js';
import { BuiltinBackend } from './builtin.js';
import { ExternalBackend } from './external.js';
import { SqlBackend } from './sql.js';

const MOST_LISTED = 100_000;

export const ADMIN_GROUP = 'admin';

export interface Account {
  readonly user: User;
  readonly marks: readonly Mark[];
  /** The backend in which the user lives. */
  readonly home: SignInBackend;
}

/**
 * The sign-in backends by name, and the one that the settings choose. Beside that one, the wiki's own table keeps its
 * local accounts: those marked so, and beside a directory its administrators. They hide the backend's of the same login.
 */
export class Backends {
  /** The wiki's own table of users. */
  readonly own: BuiltinBackend;
  private readonly factories = new Map<string, () => SignInBackend>();
  private instance: SignInBackend | undefined;

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    log: Log,
  ) {
    const [store, hasher] = [new UserStore(database), new PasswordHasher()];
    this.own = new BuiltinBackend(store, hasher);
    this.add('builtin', () => this.own);
    this.add('external', () => new ExternalBackend(store, hasher, settings));
    this.add('sql', () => {
      if (!settings.sqlAuth) throw new Error('it needs the setting sqlAuth');
      return new SqlBackend(
        settings.sqlAuth,
        settings.defaultGroup,
        hasher,
        log,
        settings.databaseTimeoutSeconds,
      );
    });
  }

  add(name: string, create: () => SignInBackend): void {
    if (this.factories.has(name)) throw new Error(`The sign-in backend ${name} is already defined`);
    this.factories.set(name, create);
  }

  /** Made on first use, by when plugins have added theirs. */
  chosen(): SignInBackend {
    return (this.instance ??= this.create(this.settings.signInBackend));
  }

  /** Where a user goes whom an administrator adds. */
  forNewUsers(): SignInBackend {
    return this.chosen().isDirectory ? this.own : this.chosen();
  }

  cleanName(name: string): string {
    return this.chosen().cleanName?.(name) ?? name;
  }

  /** Takes a clean login. */
  async find(login: string): Promise<Account | undefined> {
    const local = await this.findLocal(login);
    if (local) return local;
    const user = await asOutage(() => this.chosen().find(login));
    if (!user || (await this.isHidden(user, login))) return undefined;
    return { user, marks: await marksOf(this.database.reader, user.login), home: this.chosen() };
  }

  /** Gives the login of the user whose password it is. */
  async checkPassword(login: string, password: string): Promise<string | undefined> {
    const home = (await this.findLocal(login))?.home ?? this.chosen();
    const user = await asOutage(() => home.checkPassword?.(login, password));
    return user && !(await this.isHidden(user, login)) ? user.login : undefined;
  }

  async list(filter: UserFilter, start: number, limit: number): Promise<User[]> {
    const ask = async (from: number, most: number): Promise<User[]> =>
      (await asOutage(() => this.chosen().list?.(filter, from, most))) ?? [];
    const locals = await this.listLocals();
    if (locals.length === 0) return ask(start, limit);
    const hidden = new Set(locals.map(({ login }) => login));
    const others = (await ask(0, start + limit + hidden.size)).filter(({ login }) => !hidden.has(login));
    return [...locals.filter((user) => passesFilter(user, filter)), ...others]
      .sort((a, b) => compareText(a.login, b.login))
      .slice(start, start + limit);
  }

  async count(filter: UserFilter): Promise<number> {
    let count = (await asOutage(() => this.chosen().count?.(filter))) ?? 0;
    for (const local of await this.listLocals()) {
      const hidden = await asOutage(() => this.chosen().find(local.login));
      count +=
        Number(passesFilter(local, filter)) - Number(hidden !== undefined && passesFilter(hidden, filter));
    }
    return count;
  }

  async directory(): Promise<Directory> {
    if (this.chosen().isDirectory || whyUnable(this.chosen(), 'list')) return undefined;
    const users = await this.list(ANYONE, 0, MOST_LISTED);
    return users.length < MOST_LISTED ? { users, defaultGroup: this.settings.defaultGroup } : undefined;
  }

  async close(): Promise<void> {
    await this.instance?.close?.();
  }

  private async findLocal(login: string): Promise<Account | undefined> {
    const user = this.chosen() === this.own ? undefined : await this.own.find(login);
    if (!user) return undefined;
    const marks = await marksOf(this.database.reader, login);
    if (this.isLocalAdmin(user)) return { user: { ...user, isLocalAdmin: true }, marks, home: this.own };
    return marks.includes('local') ? { user, marks, home: this.own } : undefined;
  }

  /** Empty where the backend lists them itself. */
  private async listLocals(): Promise<User[]> {
    if (this.chosen() instanceof BuiltinBackend) return [];
    const marked = new Set(await loginsMarked(this.database.reader, 'local'));
    const users = await this.own.list(ANYONE, 0, Infinity);
    return users.flatMap((user) =>
      this.isLocalAdmin(user) ? { ...user, isLocalAdmin: true as const } : marked.has(user.login) ? user : [],
    );
  }

  private isLocalAdmin({ groups }: User): boolean {
    return this.chosen().isDirectory === true && groups.includes(ADMIN_GROUP);
  }

  /** A backend may know a user by several names. None of them may lead to a local account. */
  private async isHidden({ login }: User, asked: string): Promise<boolean> {
    return login !== asked && (await this.findLocal(login)) !== undefined;
  }

  private create(name: string): SignInBackend {
    try {
      const create = this.factories.get(name);
      if (!create) throw new Error(`signInBackend must be one of ${[...this.factories.keys()].join(', ')}`);
      return create();
    } catch (cause) {
      throw new Error(`Cannot use the sign-in backend ${name}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** A backend that fails is an outage, and must never look like a wrong password. */
export async function asOutage<Result>(work: () => Promise<Result> | undefined): Promise<Result | undefined> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof Fault) throw cause;
    throw new Fault('unavailable', 'the sign-in backend does not answer; try again shortly', { cause });
  }
}
