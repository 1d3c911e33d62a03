import type { Actor, User } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { audit, type AuditEntry } from '../../foundation/changes/audit-log.js';
import { logAccessChange } from '../../foundation/changes/change-log.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { whyUnable, type Ability, type UserChanges } from './backend.js';
import { asOutage, type Account, type Backends } from './backends/backends.js';
import { BuiltinBackend } from './backends/builtin.js';
import { checkNewPassword, differences, type UserFields } from './user-fields.js';
import { setMark } from './user-marks.js';
import { endSessions, notePasswordChange, type UserReferences } from './user-references.js';
import type { Alongside } from './user-store.js';

const ABILITY_BY_FIELD = {
  login: 'rename',
  name: 'details',
  mail: 'details',
  groups: 'groups',
  password: 'password',
} as const;

export interface AccountChanges extends UserChanges {
  /** Suspends or resumes. */
  readonly disabled?: boolean | undefined;
}

interface UserWriterParts {
  readonly database: Database;
  readonly backends: Backends;
  readonly userReferences: UserReferences;
  readonly events: EventBus;
}

/** Stores a change to a user with all that follows from it, and its audit entries. It checks no permission. */
export class UserWriter {
  constructor(private readonly parts: UserWriterParts) {}

  /** False if the login is taken. */
  async add(
    actor: Actor,
    user: User,
    password: string,
    more?: Alongside,
    home = this.parts.backends.forNewUsers(),
  ): Promise<boolean> {
    const { database, backends, userReferences, events } = this.parts;
    const { login } = user;
    const event = await events.beforeWrite('AUTH_USER_CHANGE', {
      actor,
      type: 'create',
      login,
      changes: user,
    });
    // Another program may have removed a user of this name, whose tokens must not pass to the new one.
    const clear: Alongside = (transaction) => userReferences.clear(transaction, actor, login);
    const record: Alongside = async (transaction) => {
      if (home !== backends.chosen()) await setMark(transaction, login, 'local');
      await audit(transaction, actor, { action: 'user.add', target: login, after: user });
      await more?.(transaction);
    };
    if (home instanceof BuiltinBackend) {
      if (!(await home.add(user, password, (it) => clear(it).then(() => record(it))))) return false;
    } else {
      await database.write(clear);
      if (!(await asOutage(() => home.add?.(user, password)))) return false;
      await database.write(record);
    }
    await events.afterCommit(event);
    return true;
  }

  async remove(actor: Actor, { user, home }: Account): Promise<void> {
    const { database, userReferences, events } = this.parts;
    const { login } = user;
    const event = await events.beforeWrite('AUTH_USER_CHANGE', { actor, type: 'delete', login, changes: {} });
    const record: Alongside = async (transaction) => {
      await userReferences.forget(transaction, actor, login);
      await audit(transaction, actor, { action: 'user.remove', target: login, before: user });
    };
    if (home instanceof BuiltinBackend) await home.remove(login, record);
    else await asOutage(() => home.remove?.(login)).then(() => database.write(record));
    await events.afterCommit(event);
  }

  /** Takes clean fields. `first` may still refuse the change, if the user is in the wiki's own table. */
  async update(actor: Actor, account: Account, changes: AccountChanges, first?: Alongside): Promise<void> {
    const { database, events } = this.parts;
    const { user, home } = account;
    const { password, disabled, ...fields } = changes;
    if (fields.login === user.login) delete fields.login;
    const needed = Object.entries(ABILITY_BY_FIELD).filter(([field]) =>
      field === 'password' ? password !== undefined : field in fields,
    );
    for (const [, ability] of needed) requireAbility(account, ability);
    if (password !== undefined) checkNewPassword(password);

    const event = await events.beforeWrite('AUTH_USER_CHANGE', {
      ...{ actor, type: 'modify', login: user.login },
      changes: disabled === undefined ? fields : { ...fields, disabled },
    });
    const record: Alongside = async (transaction) => {
      await first?.(transaction);
      await this.follow(transaction, actor, user, fields, { password, disabled });
    };
    if (needed.length === 0) await database.write(record);
    else if (home instanceof BuiltinBackend) await home.update(user.login, { ...fields, password }, record);
    else
      await asOutage(() => home.update?.(user.login, { ...fields, password })).then(() =>
        database.write(record),
      );
    await events.afterCommit(event);
  }

  private async follow(
    transaction: Transaction,
    actor: Actor,
    user: User,
    fields: UserFields,
    { password, disabled }: AccountChanges,
  ): Promise<void> {
    const { login } = user;
    const { before, after } = differences(user, fields);
    const entries: AuditEntry[] = [];
    if (password !== undefined || Object.keys(after).length > 0) {
      const passwordChanged = password === undefined ? undefined : true;
      entries.push({ action: 'user.update', target: login, before, after: { ...after, passwordChanged } });
    }
    if (disabled !== undefined && (await setMark(transaction, login, 'suspended', disabled)))
      entries.push({
        action: disabled ? 'user.suspend' : 'user.resume',
        target: login,
        before: { disabled: !disabled },
        after: { disabled },
      });
    await audit(transaction, actor, entries);

    if (after.groups) logAccessChange(transaction);
    if (disabled) await endSessions(transaction, login);
    if (password !== undefined) await notePasswordChange(transaction, login);
    if (after.mail !== undefined) {
      // A link that went to the old address must not work any more.
      await transaction.knex('tokens').where({ login, kind: 'password' }).delete();
      await setMark(transaction, login, 'own-mail', actor.user?.login === login);
    }
    if (after.login) await this.parts.userReferences.rename(transaction, actor, login, after.login);
    transaction.state.accessEpoch++;
  }
}

/** Undefined if that can be done for this account. */
export function whyUnableFor(
  { home, marks }: Pick<Account, 'home' | 'marks'>,
  ability: Ability,
): string | undefined {
  const isProviders = marks.includes('managed') && (ability === 'password' || ability === 'details');
  return isProviders ? 'that belongs to the identity provider' : whyUnable(home, ability);
}

export function requireAbility(account: Pick<Account, 'home' | 'marks'>, ability: Ability): void {
  const reason = whyUnableFor(account, ability);
  if (reason) throw new Fault('unsupported', reason);
}
