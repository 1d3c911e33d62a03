import {
  denied,
  isInPerson,
  LOCAL_OPERATOR,
  requireUser,
  type Actor,
  type User,
} from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { isPlainName } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { UserChange } from '../../foundation/events/wiki-events.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../access/access.js';
import { MAX_PASSWORD_LENGTH, type Accounts } from './accounts.js';
import type { Backends } from './backends/backends.js';
import { ABILITIES, whyUnable, type Ability, type UserChanges, type UserFilter } from './backend.js';
import { endSessions, forgetUser, renameUser } from './user-references.js';

const ABILITY_BY_FIELD = {
  login: 'rename',
  name: 'details',
  mail: 'details',
  groups: 'groups',
  password: 'password',
} as const;

/** Administration of users, on whichever backend holds them. */
export class Users {
  constructor(
    private readonly database: Database,
    private readonly backends: Backends,
    private readonly accounts: Accounts,
    private readonly access: Access,
    private readonly events: EventBus,
    private readonly settings: Settings,
  ) {}

  abilities(): Ability[] {
    return ABILITIES.filter((ability) => !whyUnable(this.backends.chosen(), ability));
  }

  async list(actor: Actor, filter: UserFilter, start: number, limit: number): Promise<User[]> {
    this.require(actor, 'list');
    return (await this.backends.use((backend) => backend.list?.(filter, start, limit))) ?? [];
  }

  async count(actor: Actor, filter: UserFilter): Promise<number> {
    this.require(actor, 'count');
    return (await this.backends.use((backend) => backend.count?.(filter))) ?? 0;
  }

  /** False if the login is taken. */
  async add(actor: Actor, given: User, password: string): Promise<boolean> {
    this.require(actor, 'add');
    const groups = given.groups.some(Boolean) ? given.groups : [this.settings.defaultGroup];
    const user = { ...given, ...this.cleanFields({ ...given, groups }) };
    if (this.settings.signInBackend !== 'external') checkNewPassword(actor, password);
    if (await this.accounts.find(user.login)) return false;
    const event = await this.events.beforeWrite('AUTH_USER_CHANGE', {
      actor,
      type: 'create',
      login: user.login,
      changes: user,
    });
    // Another program may have removed a user of this name, whose tokens must not pass to the new one.
    if (this.settings.signInBackend !== 'builtin')
      await this.database.write((it) => forgetUser(it, user.login));
    if (!(await this.backends.use((backend) => backend.add?.(user, password)))) return false;
    await this.events.afterCommit(event);
    return true;
  }

  /** Ends their tokens and sessions too. False if there is no such user. */
  async remove(actor: Actor, given: string): Promise<boolean> {
    this.require(actor, 'remove');
    const login = (await this.accounts.find(given))?.login;
    if (login === undefined) return false;
    await this.writeWithEvents({ actor, type: 'delete', login, changes: {} }, async () => {
      await this.backends.use((backend) => backend.remove?.(login));
      await this.database.write((transaction) => forgetUser(transaction, login));
    });
    return true;
  }

  async update(actor: Actor, given: string, changes: UserChanges): Promise<void> {
    this.access.requireAdmin(actor);
    const user = await this.accounts.find(given);
    if (!user) throw new Fault('userMissing', quote(given));
    await this.apply(actor, user.login, changes);
  }

  async changeOwnPassword(actor: Actor, oldPassword: string, password: string): Promise<void> {
    const { login } = requireUser(actor);
    if (!isInPerson(actor)) throw denied(actor, 'a token cannot change a password');
    if (!(await this.accounts.checkPassword(login, oldPassword, actor.address))) {
      throw denied(actor, 'the old password is wrong');
    }
    await this.apply(actor, login, { password });
  }

  /** Gives a wiki without users its administrator. Returns the password if this call made the account. */
  async ensureAdmin(chosenPassword: string | undefined): Promise<string | undefined> {
    if (this.settings.signInBackend !== 'builtin' || (await this.database.reader('users').first<unknown>()))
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
      await this.backends.use((backend) => backend.update?.(login, { ...changes, password }));
      await this.database.write(async (transaction) => {
        if (password !== undefined) await endSessions(transaction, login);
        if (changes.login) await renameUser(transaction, login, changes.login);
        transaction.state.accessEpoch++;
      });
    });
  }

  private async writeWithEvents(change: UserChange, write: () => Promise<void>): Promise<void> {
    const event = await this.events.beforeWrite('AUTH_USER_CHANGE', change);
    await write();
    await this.events.afterCommit(event);
  }

  /** The fields that are given, as the backend spells them. */
  private cleanFields({ login, name, mail, groups }: Partial<User>): {
    -readonly [Field in keyof User]?: User[Field];
  } {
    const cleanName = (written: string): string => {
      const cleaned = this.backends.cleanName(written.trim());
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
    this.access.requireAdmin(actor);
    this.requireAbility(ability);
  }

  private requireAbility(ability: Ability): void {
    const reason = whyUnable(this.backends.chosen(), ability);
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
