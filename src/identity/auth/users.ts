import {
  denied,
  isInPerson,
  LOCAL_OPERATOR,
  requireScope,
  requireUser,
  type Actor,
  type User,
} from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import type { Log, Warn } from '../../foundation/base/log.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import type { Database } from '../../foundation/db/database.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../access/access.js';
import type { LoginEffects } from '../access/login-effects.js';
import type { Accounts } from './accounts.js';
import { ABILITIES, whyUnable, type Ability, type SignInBackend, type UserFilter } from './backend.js';
import { ADMIN_GROUP, type Account, type Backends } from './backends/backends.js';
import type { PasswordLinks } from './password-links.js';
import { checkNewPassword, cleanFields, requireLastingCredential, type UserFields } from './user-fields.js';
import { loginsMarked } from './user-marks.js';
import type { Alongside } from './user-store.js';
import { requireAbility, whyUnableFor, type AccountChanges, type UserWriter } from './user-writer.js';

const CHANGEABLE = ['login', 'name', 'mail', 'groups', 'password', 'disabled'];

export interface ListedUser extends User {
  /** Set while they are suspended. */
  readonly disabled?: true;
}

interface UsersParts {
  readonly database: Database;
  readonly backends: Backends;
  readonly accounts: Accounts;
  readonly userWriter: UserWriter;
  readonly passwordLinks: PasswordLinks;
  readonly access: Access;
  readonly loginEffects: LoginEffects;
  readonly settings: Settings;
  readonly log: Log;
}

/** Who may change which user, on whichever backend holds them. Warnings go to the log unless `warn` takes them. */
export class Users {
  constructor(private readonly parts: UsersParts) {}

  /** Those of the sign-in backend. */
  abilities(): Ability[] {
    return ABILITIES.filter((ability) => !whyUnable(this.homeFor(ability), ability));
  }

  /** Those of the actor's own account. */
  async abilitiesFor(actor: Actor): Promise<Ability[]> {
    const account = actor.user && (await this.parts.accounts.findAny(actor.user.login));
    const isPersonal = (ability: Ability): boolean => ability === 'password' || ability === 'details';
    return ABILITIES.filter((ability) =>
      account && isPersonal(ability) ? !whyUnableFor(account, ability) : this.abilities().includes(ability),
    );
  }

  async list(actor: Actor, filter: UserFilter, start: number, limit: number): Promise<ListedUser[]> {
    this.require(actor, 'list');
    const suspended = new Set(await loginsMarked(this.parts.database.reader, 'suspended'));
    const users = await this.parts.backends.list(filter, start, limit);
    return users.map((user) => (suspended.has(user.login) ? { ...user, disabled: true } : user));
  }

  async count(actor: Actor, filter: UserFilter): Promise<number> {
    this.require(actor, 'count');
    return this.parts.backends.count(filter);
  }

  /** False if the login is taken. */
  async add(actor: Actor, given: User, password: string, warn?: Warn): Promise<boolean> {
    this.require(actor, 'add');
    const user = this.newUser(given);
    if (this.parts.settings.signInBackend !== 'external') {
      requireLastingCredential(actor);
      checkNewPassword(password);
    }
    return this.addIfFree(actor, user, password, warn);
  }

  /** `add`, and then they are mailed a link to choose their password. They need not be given one. */
  async addAndInvite(actor: Actor, given: User, password: string, warn?: Warn): Promise<boolean> {
    const { backends, passwordLinks } = this.parts;
    this.require(actor, 'add');
    const user = this.newUser(given);
    if (whyUnable(backends.forNewUsers(), 'password')) return this.add(actor, given, password, warn);
    requireLastingCredential(actor);
    if (password) checkNewPassword(password);
    const isMailed = passwordLinks.canMail(user);
    const invite: Alongside = (transaction) => passwordLinks.queue(transaction, actor, user.login, 'invite');
    const isAdded = await this.addIfFree(
      actor,
      user,
      password || randomSecret(),
      warn,
      isMailed ? invite : undefined,
    );
    if (isAdded && !isMailed)
      this.report(
        [`no invitation can be mailed to ${user.login}; auth.inviteUser gives a link to pass on`],
        warn,
      );
    return isAdded;
  }

  /** Ends their tokens, sessions, rules and locks too. False if there is no such user. */
  async remove(actor: Actor, login: string, warn?: Warn): Promise<boolean> {
    const { access, accounts, backends, userWriter, loginEffects } = this.parts;
    access.requireAdmin(actor);
    const account = await accounts.findAny(login);
    requireAbility(account ?? { home: backends.forNewUsers(), marks: [] }, 'remove');
    if (!account) return false;
    await userWriter.remove(actor, account);
    this.report(await loginEffects.of(account.user, undefined), warn);
    return true;
  }

  async update(actor: Actor, login: string, changes: AccountChanges, warn?: Warn): Promise<void> {
    const { access, accounts, userWriter, loginEffects } = this.parts;
    access.requireAdmin(actor);
    const unknown = Object.keys(changes).find((name) => !CHANGEABLE.includes(name));
    if (unknown)
      throw new Fault(
        'invalidParams',
        `an account has no ${quote(unknown)}; it has ${CHANGEABLE.join(', ')}`,
      );
    const account = await this.existing(login);
    const { password, disabled } = changes;
    const fields = this.clean(changes);
    if (password !== undefined) requireLastingCredential(actor);
    if (disabled && account.user.login === actor.user?.login)
      throw new Fault('invalidParams', 'you cannot suspend yourself, since you could not undo it');
    const holder = fields.login ? await accounts.findAny(fields.login) : undefined;
    if (holder && holder.home !== account.home) throw new Fault('userExists', quote(holder.user.login));
    const warnings = await loginEffects.of(account.user, { ...account.user, ...fields });
    await userWriter.update(actor, account, { ...fields, password, disabled });
    this.report(warnings, warn);
  }

  async changeOwnPassword(actor: Actor, oldPassword: string, password: string): Promise<void> {
    const account = await this.ownAccount(actor, 'a password');
    await this.confirm(actor, oldPassword, 'the old password is wrong');
    await this.parts.userWriter.update(actor, account, { password });
  }

  /** A password can be reset through the mail address, so a new one needs the password. */
  async changeOwnDetails(
    actor: Actor,
    { name, mail, password }: Pick<AccountChanges, 'name' | 'mail' | 'password'>,
  ): Promise<void> {
    const account = await this.ownAccount(actor, 'a name or a mail address');
    requireAbility(account, 'details');
    const fields = this.clean({ name, mail });
    if (fields.mail !== undefined && fields.mail !== account.user.mail && actor.proof !== 'password')
      await this.confirm(actor, password ?? '', 'a new mail address needs your present password');
    await this.parts.userWriter.update(actor, account, fields);
  }

  /** Gives a wiki without users of its own an administrator. Returns the password if this call made the account. */
  async ensureAdmin(chosenPassword: string | undefined): Promise<string | undefined> {
    const { backends, database, userWriter, loginEffects } = this.parts;
    if (backends.forNewUsers() !== backends.own || (await database.reader('users').first<unknown>()))
      return undefined;
    const password = chosenPassword ?? randomSecret(12);
    checkNewPassword(password, 'the setting adminPassword');
    const admin = { login: 'admin', name: 'Administrator', mail: '', groups: [ADMIN_GROUP, 'user'] };
    // Not `add`, which would ask a directory that may be down.
    if (!(await userWriter.add(LOCAL_OPERATOR, admin, password))) return undefined;
    this.report(await loginEffects.of(undefined, admin));
    return password;
  }

  private async addIfFree(
    actor: Actor,
    user: User,
    password: string,
    warn?: Warn,
    more?: Alongside,
  ): Promise<boolean> {
    const { accounts, userWriter, loginEffects } = this.parts;
    // Whoever has lost their way in must be able to make an administrator while the directory is down.
    const isRescue = actor.proof === 'local' && user.groups.includes(ADMIN_GROUP);
    const holder = await accounts.findAny(user.login).catch((error: unknown) => {
      if (!isRescue) throw error;
    });
    if (holder) return false;
    const warnings = await loginEffects.of(undefined, user);
    if (!(await userWriter.add(actor, user, password, more))) return false;
    this.report(warnings, warn);
    return true;
  }

  private newUser({ login, name, mail, groups }: User): User {
    const user = {
      login,
      name,
      mail,
      groups: groups.some(Boolean) ? groups : [this.parts.settings.defaultGroup],
    };
    return { ...user, ...this.clean(user) };
  }

  private async existing(login: string): Promise<Account> {
    const account = await this.parts.accounts.findAny(login);
    if (!account) throw new Fault('userMissing', quote(login));
    return account;
  }

  private ownAccount(actor: Actor, what: string): Promise<Account> {
    const { login } = requireUser(actor);
    if (!isInPerson(actor)) throw denied(actor, `a token cannot change ${what}`);
    requireScope(actor, 'write');
    return this.existing(login);
  }

  private async confirm(actor: Actor, password: string, problem: string): Promise<void> {
    const { login } = requireUser(actor);
    if (!password || !(await this.parts.accounts.checkPassword(login, password, actor.address, actor.hints)))
      throw denied(actor, problem);
  }

  private clean(fields: UserFields): UserFields {
    return cleanFields(fields, (name) => this.parts.backends.cleanName(name));
  }

  private report(warnings: readonly string[], warn: Warn = (warning) => this.parts.log.warn(warning)): void {
    for (const warning of warnings) warn(warning);
  }

  private homeFor(ability: Ability): SignInBackend {
    return ability === 'add' ? this.parts.backends.forNewUsers() : this.parts.backends.chosen();
  }

  private require(actor: Actor, ability: Ability): void {
    this.parts.access.requireAdmin(actor);
    requireAbility({ home: this.homeFor(ability), marks: [] }, ability);
  }
}
