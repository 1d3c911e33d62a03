import type { User } from '../../foundation/base/actor.js';
import { foldCase } from '../../foundation/base/text.js';

export const ABILITIES = [
  'list',
  'count',
  'add',
  'remove',
  'rename',
  'details',
  'password',
  'groups',
] as const;
export type Ability = (typeof ABILITIES)[number];

/** Parts that a user's login, name, mail address and one of their groups must contain. */
export interface UserFilter {
  readonly user: string;
  readonly name: string;
  readonly mail: string;
  readonly group: string;
}

export interface UserChanges extends Partial<Omit<User, 'isLocalAdmin'>> {
  readonly password?: string | undefined;
}

/** Where users come from. Whatever it throws, other than a fault, reaches the caller as 503. */
export interface SignInBackend {
  /**
   * For a service on the network. Its users are cached for 30 seconds, the wiki never asks for all of them by itself,
   * and the wiki's own administrators keep their accounts, so that they get in when it is down.
   */
  readonly isDirectory?: boolean;
  find(login: string): Promise<User | undefined>;
  /** Undefined for an unknown user and for a wrong password alike. Without this method, no password is right. */
  checkPassword?(login: string, password: string): Promise<User | undefined>;
  /** In login order. */
  list?(filter: UserFilter, start: number, limit: number): Promise<User[]>;
  count?(filter: UserFilter): Promise<number>;
  /** False if the login is taken. */
  add?(user: User, password: string): Promise<boolean>;
  remove?(login: string): Promise<void>;
  /** All or nothing. */
  update?(login: string, changes: UserChanges): Promise<void>;
  /** Why it cannot do something that it has the method for. */
  lacks?(ability: Ability): string | undefined;
  /** How it spells a login or a group, if not as given. */
  cleanName?(name: string): string;
  close?(): Promise<void>;
}

/** Undefined if the backend can do it. */
export function whyUnable(backend: SignInBackend, ability: Ability): string | undefined {
  const method = (['list', 'count', 'add', 'remove'] as const).find((name) => name === ability) ?? 'update';
  return method in backend ? backend.lacks?.(ability) : `it has no "${ability}" ability`;
}

export const ANYONE: UserFilter = { user: '', name: '', mail: '', group: '' };

export function passesFilter({ login, name, mail, groups }: User, filter: UserFilter): boolean {
  const has = (text: string, part: string): boolean => foldCase(text).includes(foldCase(part));
  const isInGroup = !filter.group || groups.some((group) => has(group, filter.group));
  return has(login, filter.user) && has(name, filter.name) && has(mail, filter.mail) && isInGroup;
}
