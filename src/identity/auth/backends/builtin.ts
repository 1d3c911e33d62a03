import type { User } from '../../../foundation/base/actor.js';
import { cleanId } from '../../../foundation/ids/clean-id.js';
import { passesFilter, type SignInBackend, type UserChanges, type UserFilter } from '../backend.js';
import { isWeak, type PasswordHasher } from '../passwords/password-hasher.js';
import type { Alongside, StoredUser, UserStore } from '../user-store.js';

/** Fixed rules: changing the settings for page ids must not lock anyone out. */
export function cleanLogin(login: string): string {
  return cleanId(login, { foldAccents: true, slashSeparates: false, wordSeparator: '_' }).replaceAll(
    ':',
    '_',
  );
}

/** Users and password hashes in the wiki's own database. */
export class BuiltinBackend implements SignInBackend {
  readonly cleanName = cleanLogin;

  constructor(
    private readonly store: UserStore,
    private readonly hasher: PasswordHasher,
  ) {}

  async find(login: string): Promise<User | undefined> {
    return (await this.store.find(login))?.user;
  }

  async checkPassword(login: string, password: string): Promise<User | undefined> {
    const stored = await this.store.find(login);
    if (!(await this.hasher.verify(stored?.passwordHash, password)) || !stored) return undefined;
    if (isWeak(stored.passwordHash)) {
      const passwordHash = await this.hash(password);
      await this.store.replace(login, (now) =>
        now.passwordHash === stored.passwordHash ? { ...now, passwordHash } : now,
      );
    }
    return stored.user;
  }

  async list(filter: UserFilter, start: number, limit: number): Promise<User[]> {
    return (await this.store.all())
      .map(({ user }) => user)
      .filter((user) => passesFilter(user, filter))
      .slice(start, start + limit);
  }

  async count(filter: UserFilter): Promise<number> {
    return (await this.list(filter, 0, Infinity)).length;
  }

  async add(user: User, password: string, alongside?: Alongside): Promise<boolean> {
    return this.store.add({ user, passwordHash: password && (await this.hash(password)) }, alongside);
  }

  remove(login: string, alongside?: Alongside): Promise<void> {
    return this.store.replace(login, () => undefined, alongside);
  }

  async update(login: string, { password, ...details }: UserChanges, alongside?: Alongside): Promise<void> {
    const newHash = password && (await this.hash(password));
    const change = ({ user, passwordHash }: StoredUser): StoredUser => ({
      user: { ...user, ...details },
      passwordHash: newHash ?? passwordHash,
    });
    await this.store.replace(login, change, alongside);
  }

  private hash(password: string): Promise<string> {
    return this.hasher.hash(password.normalize('NFC'));
  }
}
