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
import { isPlainName } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { UserChange } from '../../foundation/events/wiki-events.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../access/access.js';
import type { LoginEffects } from '../access/login-effects.js';
import { MAX_PASSWORD_LENGTH, type Accounts } from './accounts.js';
import { ABILITIES, whyUnable, type Ability, type UserChanges, type UserFilter } from './backend.js';
import type { Backends } from './backends/backends.js';
import { notePasswordChange, type UserReferences } from './user-references.js';

const ABILITY_BY_FIELD = {
  login: 'rename',
  name: 'details',
  mail: 'details',
  groups: 'groups',
  password: 'password',
} as const;

interface UsersParts {
  readonly database: Database;
  readonly backends: Backends;
  readonly accounts: Accounts;
  readonly userReferences: UserReferences;
  readonly access: Access;
  readonly loginEffects: LoginEffects;
  readonly events: EventBus;
  readonly settings: Settings;
  readonly log: Log;
}

/** Administration of users, on whichever backend holds them. Warnings go to the log unless `warn` takes them. */
export class Users {
  constructor(private readonly parts: UsersParts) {}

  abilities(): Ability[] {
    return ABILITIES.filter((ability) => !whyUnable(this.parts.backends.chosen(), ability));
  }

  async list(actor: Actor, filter: UserFilter, start: number, limit: number): Promise<User[]> {
    this.require(actor, 'list');
    return (await this.parts.backends.use((backend) => backend.list?.(filter, start, limit))) ?? [];
  }

  async count(actor: Actor, filter: UserFilter): Promise<number> {
    this.require(actor, 'count');
    return (await this.parts.backends.use((backend) => backend.count?.(filter))) ?? 0;
  }

  /** False if the login is taken. */
  async add(actor: Actor, given: User, password: string, warn?: Warn): Promise<boolean> {
    this.require(actor, 'add');
    const groups = given.groups.some(Boolean) ? given.groups : [this.parts.settings.defaultGroup];
    const user = { ...given, ...this.cleanFields({ ...given, groups }) };
    if (this.parts.settings.signInBackend !== 'external') checkNewPassword(actor, password);
    if (await this.parts.accounts.find(user.login)) return false;
    const event = await this.parts.events.beforeWrite('AUTH_USER_CHANGE', {
      actor,
      type: 'create',
      login: user.login,
      changes: user,
    });
    const warnings = await this.parts.loginEffects.of(undefined, user);
    // Another program may have removed a user of this name, whose tokens must not pass to the new one.
    if (this.parts.settings.signInBackend !== 'builtin')
      await this.parts.database.write((it) => this.parts.userReferences.clear(it, user.login));
    if (!(await this.parts.backends.use((backend) => backend.add?.(user, password)))) return false;
    await this.parts.events.afterCommit(event);
    this.report(warnings, warn);
    return true;
  }

  /** Ends their tokens, sessions, rules and locks too. False if there is no such user. */
  async remove(actor: Actor, given: string, warn?: Warn): Promise<boolean> {
    this.require(actor, 'remove');
    const user = await this.parts.accounts.find(given);
    if (!user) return false;
    const { login } = user;
    await this.writeWithEvents({ actor, type: 'delete', login, changes: {} }, async () => {
      await this.parts.backends.use((backend) => backend.remove?.(login));
      await this.parts.database.write((transaction) => this.parts.userReferences.forget(transaction, login));
    });
    this.report(await this.parts.loginEffects.of(user, undefined), warn);
    return true;
  }

  async update(actor: Actor, given: string, changes: UserChanges, warn?: Warn): Promise<void> {
    this.parts.access.requireAdmin(actor);
    const user = await this.parts.accounts.find(given);
    if (!user) throw new Fault('userMissing', quote(given));
    const { login, groups } = changes;
    const warnings = await this.parts.loginEffects.of(user, {
      ...user,
      ...this.cleanFields({ login, groups }),
    });
    await this.apply(actor, user.login, changes);
    this.report(warnings, warn);
  }

  async changeOwnPassword(actor: Actor, oldPassword: string, password: string): Promise<void> {
    const { login } = requireUser(actor);
    if (!isInPerson(actor)) throw denied(actor, 'a token cannot change a password');
    requireScope(actor, 'write');
    if (!(await this.parts.accounts.checkPassword(login, oldPassword, actor.address, actor.hints))) {
      throw denied(actor, 'the old password is wrong');
    }
    await this.apply(actor, login, { password });
  }

  /** Gives a wiki without users its administrator. Returns the password if this call made the account. */
  async ensureAdmin(chosenPassword: string | undefined): Promise<string | undefined> {
    if (
      this.parts.settings.signInBackend !== 'builtin' ||
      (await this.parts.database.reader('users').first<unknown>())
    )
      return undefined;
    const password = chosenPassword ?? randomSecret(12);
    const admin = { login: 'admin', name: 'Administrator', mail: '', groups: ['admin', 'user'] };
    return (await this.add(LOCAL_OPERATOR, admin, password)) ? password : undefined;
  }

  private async apply(actor: Actor, login: string, { password, ...given }: UserChanges): Promise<void> {
    const changes = this.cleanFields(given);
    if (changes.login === login) delete changes.login;
    for (const [field, ability] of Object.entries(ABILITY_BY_FIELD)) {
      if (field === 'password' ? password !== undefined : field in changes) this.requireAbility(ability);
    }
    if (password !== undefined) checkNewPassword(actor, password);
    await this.writeWithEvents({ actor, type: 'modify', login, changes }, async () => {
      await this.parts.backends.use((backend) => backend.update?.(login, { ...changes, password }));
      await this.parts.database.write(async (transaction) => {
        if (password !== undefined) await notePasswordChange(transaction, login);
        if (changes.login) await this.parts.userReferences.rename(transaction, login, changes.login);
        transaction.state.accessEpoch++;
      });
    });
  }

  private report(warnings: readonly string[], warn: Warn = (warning) => this.parts.log.warn(warning)): void {
    for (const warning of warnings) warn(warning);
  }

  private async writeWithEvents(change: UserChange, write: () => Promise<void>): Promise<void> {
    const event = await this.parts.events.beforeWrite('AUTH_USER_CHANGE', change);
    await write();
    await this.parts.events.afterCommit(event);
  }

  /** The fields that are given, as the backend spells them. */
  private cleanFields({ login, name, mail, groups }: Partial<User>): {
    -readonly [Field in keyof User]?: User[Field];
  } {
    const cleanName = (written: string): string => {
      const cleaned = this.parts.backends.cleanName(written.trim());
      if (isPlainName(cleaned) && !cleaned.startsWith('@')) return cleaned;
      throw new Fault('invalidUser', `${quote(written)} cannot name a user or a group`);
    };
    const fields = {
      login: login === undefined ? undefined : cleanName(login),
      name: name?.trim(),
      mail: mail?.trim(),
      groups: groups && [...new Set(groups.filter(Boolean).map(cleanName))],
    };
    if (name !== undefined && !isPlainName(name)) throw new Fault('invalidName', quote(name));
    if (fields.mail && !(isPlainName(fields.mail) && /^[^\s@]+@[^\s@]+$/.test(fields.mail))) {
      throw new Fault('invalidMail', quote(fields.mail));
    }
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  }

  private require(actor: Actor, ability: Ability): void {
    this.parts.access.requireAdmin(actor);
    this.requireAbility(ability);
  }

  private requireAbility(ability: Ability): void {
    const reason = whyUnable(this.parts.backends.chosen(), ability);
    if (reason) throw new Fault('unsupported', reason);
  }
}

function checkNewPassword(actor: Actor, password: string): void {
  if (actor.expiresAt)
    throw denied(actor, 'a token that expires cannot set a password, which would outlive it');
  if (!password || password.length > MAX_PASSWORD_LENGTH) {
    throw new Fault(
      'invalidParams',
      `a password needs 1 to ${MAX_PASSWORD_LENGTH} characters; none is sent by mail`,
    );
  }
}
