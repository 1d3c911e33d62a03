import { type User, networkOf } from '../../foundation/base/actor.js';
import { Gate } from '../../foundation/base/gate.js';
import { randomSecret, sha256 } from '../../foundation/base/secrets.js';
import { isPlainName } from '../../foundation/base/text.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Backends } from './backends/backends.js';
import { refuseOnError } from './refuse-on-error.js';
import { Throttle } from './throttle.js';

// Some schemes take quadratic time in a password's length.
export const MAX_PASSWORD_LENGTH = 1024;

// Another program can change its users without the wiki hearing of it.
const FOREIGN_USER_MS = 1000;

const CHECKS_PER_ADDRESS = 8;

/** Who the users are, and whether a password is theirs. */
export class Accounts {
  private readonly users: AccessCache<User | undefined>;
  /** Logins by a digest of the password that was verified for them. */
  private readonly verified: AccessCache<string | undefined>;
  private readonly pepper = randomSecret();
  /** Keeps one address from filling the backend's own queue. */
  private readonly checks: Gate;

  constructor(
    private readonly backends: Backends,
    private readonly throttle: Throttle,
    private readonly events: EventBus,
    freshness: Freshness,
    { signInBackend, passwordCacheSeconds, externalAuthProcesses }: Settings,
  ) {
    const perCaller = Math.max(CHECKS_PER_ADDRESS, externalAuthProcesses);
    this.checks = new Gate('password checks', { running: Infinity, perCaller, waiting: 256 });
    this.users = new AccessCache(freshness, {
      max: 10_000,
      ttl: signInBackend === 'builtin' ? 0 : FOREIGN_USER_MS,
    });
    this.verified = new AccessCache(freshness, { max: 10_000, ttl: passwordCacheSeconds * 1000 });
  }

  async find(login: string): Promise<User | undefined> {
    if (!isPlainName(login)) return undefined;
    return this.users.get(login, () =>
      this.backends.use((backend) => backend.find(this.backends.cleanName(login))),
    );
  }

  async checkPassword(given: string, password: string, address: string): Promise<User | undefined> {
    if (
      !isPlainName(given) ||
      !password ||
      password.length > MAX_PASSWORD_LENGTH ||
      password.includes('\0')
    ) {
      return undefined;
    }
    const login = this.backends.cleanName(given);
    const key = Throttle.key(login, address);
    this.throttle.refuseIfKnownBlocked(key);

    let verifiedLogin: string | undefined;
    const verify = async (): Promise<boolean> => {
      verifiedLogin = await this.verified.get(
        sha256(JSON.stringify([this.pepper, key, login, password])),
        () =>
          this.throttle.attempt(key, () =>
            this.checks.run(() => this.askBackend(login, password), networkOf(address)),
          ),
      );
      return verifiedLogin !== undefined;
    };
    const data = { user: login, password, address };
    const accepted = await refuseOnError(this.events.createAndTrigger('AUTH_LOGIN_CHECK', data, verify));
    return accepted === true ? this.find(verifiedLogin ?? login) : undefined;
  }

  /** Keyboards differ in how they compose accents, and a hash from elsewhere may be of either form. */
  private async askBackend(login: string, password: string): Promise<string | undefined> {
    for (const form of new Set([password, password.normalize('NFC'), password.normalize('NFD')])) {
      const user = await this.backends.use((backend) => backend.checkPassword(login, form));
      if (user) return user.login;
    }
    return undefined;
  }
}
