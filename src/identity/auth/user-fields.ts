import { denied, type Actor, type User } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { isLongerThan, isPlainName } from '../../foundation/base/text.js';
import { MAX_PASSWORD_LENGTH } from './accounts.js';

export const MIN_PASSWORD_LENGTH = 8;

export type UserFields = { -readonly [Field in 'login' | 'name' | 'mail' | 'groups']?: User[Field] };

export function isMailAddress(text: string): boolean {
  return isPlainName(text) && /^[^\s@]+@[^\s@]+$/.test(text);
}

/** The fields that are given, with logins and groups as `spell` has them. */
export function cleanFields(
  { login, name, mail, groups }: UserFields,
  spell: (name: string) => string,
): UserFields {
  const cleanName = (written: string): string => {
    const cleaned = spell(written.trim());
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
  if (fields.mail && !isMailAddress(fields.mail)) throw new Fault('invalidMail', quote(fields.mail));
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

/** Those fields in which the two differ, as each has them. */
export function differences(before: User, after: UserFields): { before: UserFields; after: UserFields } {
  const names = (['login', 'name', 'mail', 'groups'] as const).filter(
    (name) => name in after && JSON.stringify(before[name]) !== JSON.stringify(after[name]),
  );
  const pick = (user: UserFields): UserFields => Object.fromEntries(names.map((name) => [name, user[name]]));
  return { before: pick(before), after: pick(after) };
}

export function requireLastingCredential(actor: Actor): void {
  if (actor.expiresAt)
    throw denied(actor, 'a token that expires cannot set a password, which would outlive it');
}

export function checkNewPassword(password: string, what = 'a password'): void {
  if (
    password.length <= MAX_PASSWORD_LENGTH &&
    isLongerThan(password.normalize('NFC'), MIN_PASSWORD_LENGTH - 1)
  )
    return;
  throw new Fault(
    'invalidParams',
    `${what} needs at least ${MIN_PASSWORD_LENGTH} characters, and at most ${MAX_PASSWORD_LENGTH}`,
  );
}
