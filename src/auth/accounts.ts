import type { User } from '../base/actor.js';
import { Fault, quote } from '../base/fault.js';
import { randomSecret } from '../base/secrets.js';
import { isLongerThan } from '../base/text.js';
import { AccessCache } from '../changes/access-cache.js';
import type { Freshness } from '../changes/freshness.js';
import { cleanId } from '../ids/clean-id.js';
import { PasswordHasher } from './password-hasher.js';
import type { UserStore } from './user-store.js';

/** Who the users are, and whether a password is theirs. */
export class Accounts {
  private readonly hasher = new PasswordHasher();
  private readonly users: AccessCache<User | undefined>;

  constructor(
    private readonly store: UserStore,
    freshness: Freshness,
  ) {
    this.users = new AccessCache(freshness, { max: 10_000 });
  }

  find(login: string): Promise<User | undefined> {
    return this.users.get(login, async () => (await this.store.find(cleanLogin(login)))?.user);
  }

  async checkPassword(login: string, password: string): Promise<User | undefined> {
    const stored = await this.store.find(cleanLogin(login));
    return (await this.hasher.verify(stored?.passwordHash, password)) ? stored?.user : undefined;
  }

  async add(user: User, password: string): Promise<boolean> {
    const login = cleanLogin(user.login);
    if (!login || isLongerThan(login, 255)) throw new Fault('invalidUser', quote(user.login));
    return this.store.add({ user: { ...user, login }, passwordHash: await this.hasher.hash(password) });
  }

  /** Gives a wiki without users its administrator. Returns the password if this call made the account. */
  async ensureAdmin(chosenPassword: string | undefined): Promise<string | undefined> {
    if (!(await this.store.isEmpty())) return undefined;
    const password = chosenPassword ?? randomSecret(12);
    const admin = { login: 'admin', name: 'Administrator', mail: '', groups: ['admin', 'user'] };
    return (await this.add(admin, password)) ? password : undefined;
  }
}

/** Fixed rules: changing the settings for page ids must not lock anyone out. */
function cleanLogin(login: string): string {
  return cleanId(login, { foldAccents: true, slashSeparates: false }).replaceAll(':', '_');
}
