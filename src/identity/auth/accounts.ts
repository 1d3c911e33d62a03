import { type ClientHints, type User, networkOf } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { FairSemaphore } from '../../foundation/base/fair-semaphore.js';
import type { Log } from '../../foundation/base/log.js';
import { randomSecret, sha256 } from '../../foundation/base/secrets.js';
import { isPlainName } from '../../foundation/base/text.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Account, Backends } from './backends/backends.js';
import { refuseOnError } from './refuse-on-error.js';
import type { SignInLog } from './sign-in-log.js';
import type { Throttle } from './throttle.js';

// Some schemes take quadratic time in a password's length.
export const MAX_PASSWORD_LENGTH = 1024;

// Another program can change its users without the wiki hearing of it.
const [FOREIGN_USER_MS, DIRECTORY_USER_MS] = [1000, 30_000];

const CHECKS_PER_ADDRESS = 8;

export const WRONG_PASSWORD = 'wrong user name or password';

/** Who the users are, and whether a password is theirs. */
export class Accounts {
  private users: AccessCache<Account | undefined> | undefined;
  /** Logins by a digest of the password that was verified for them. */
  private readonly verified: AccessCache<string | undefined>;
  private readonly pepper = randomSecret();
  /** Keeps one address from filling the backend's own queue. */
  private readonly checks: FairSemaphore;

  constructor(
    private readonly backends: Backends,
    private readonly throttle: Throttle,
    private readonly events: EventBus,
    private readonly freshness: Freshness,
    { passwordCacheSeconds, externalAuthProcesses }: Settings,
    private readonly log: Log,
    private readonly signInLog: SignInLog,
  ) {
    const perCaller = Math.max(CHECKS_PER_ADDRESS, externalAuthProcesses);
    this.checks = new FairSemaphore('password checks', { running: Infinity, perCaller, waiting: 256 });
    this.verified = new AccessCache(freshness, { max: 10_000, ttl: passwordCacheSeconds * 1000 });
  }

  get hasDirectory(): boolean {
    return this.backends.chosen().isDirectory === true;
  }

  /** A user who may act. Every credential is checked against this, so none works for one who is suspended. */
  async find(login: string): Promise<User | undefined> {
    const account = await this.findAny(login);
    return account && !whyBarred(account) ? account.user : undefined;
  }

  /** The same for the holder of a sound credential, who may learn why it does not work. */
  async require(login: string): Promise<User> {
    const account = await this.findAny(login);
    if (!account) throw new Fault('badCredentials', 'the user behind this credential does not exist');
    const reason = whyBarred(account);
    if (reason) throw new Fault('badCredentials', reason);
    return account.user;
  }

  /** Also one who may not act. */
  async findAny(login: string): Promise<Account | undefined> {
    if (!isPlainName(login)) return undefined;
    this.users ??= new AccessCache(this.freshness, { max: 10_000, ttl: this.userCacheMs() });
    return this.users.get(login, () => this.backends.find(this.backends.cleanName(login)));
  }

  /** Every password is checked here, so this is where a refused one is logged. */
  async checkPassword(
    given: string,
    password: string,
    address: string,
    hints: ClientHints = {},
  ): Promise<User | undefined> {
    const user = await this.ownerOf(given, password, address, hints).catch(async (error: unknown) => {
      if (error instanceof Fault && error.status < 500) await this.logRefusal(given, address, error.detail);
      throw error;
    });
    if (!user) await this.logRefusal(given, address, WRONG_PASSWORD);
    return user;
  }

  /** For a browser in which this user has just given their password. */
  trustBrowser(login: string, browser: string): Promise<void> {
    return this.throttle.trustBrowser(this.backends.cleanName(login), browser);
  }

  private userCacheMs(): number {
    const chosen = this.backends.chosen();
    if (chosen === this.backends.own) return 0;
    return chosen.isDirectory ? DIRECTORY_USER_MS : FOREIGN_USER_MS;
  }

  /** A name that no account has is left out, because it may be a password typed into the wrong field. */
  private async logRefusal(given: string, address: string, detail: string): Promise<void> {
    const account = await this.findAny(given).catch(() => undefined);
    const [login, reason] = [account?.user.login, (account && whyBarred(account)) ?? detail];
    this.log.warn({ user: login, address, reason }, 'sign-in refused');
    this.signInLog.refused({ login, address, reason });
  }

  private async ownerOf(
    given: string,
    password: string,
    address: string,
    hints: ClientHints,
  ): Promise<User | undefined> {
    if (
      !isPlainName(given) ||
      !password ||
      password.length > MAX_PASSWORD_LENGTH ||
      password.includes('\0')
    ) {
      return undefined;
    }
    const login = this.backends.cleanName(given);
    const guesser = await this.throttle.identify(login, address, hints);
    this.throttle.refuseIfKnownBlocked(guesser.key);

    let verifiedLogin: string | undefined;
    const verify = async (): Promise<boolean> => {
      verifiedLogin = await this.verified.get(
        sha256(JSON.stringify([this.pepper, guesser.key, login, password])),
        () =>
          this.throttle.attempt(guesser, () =>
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
      const owner = await this.backends.checkPassword(login, form);
      if (owner) return owner;
    }
    return undefined;
  }
}

function whyBarred({ marks }: Account): string | undefined {
  if (marks.includes('suspended')) return 'the account is suspended';
  return marks.includes('lapsed') ? 'the account has lapsed; use single sign-on once to renew it' : undefined;
}
