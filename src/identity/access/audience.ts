import type { User } from '../../foundation/base/actor.js';
import { hasPlaceholder, placeholderValues } from './placeholders.js';
import { Level, type Rule } from './rule.js';

/** A login that cleaning leaves unchanged, and that no rule names. */
const STRANGER = 'someone-unnamed';

/** The users of the sign-in backend, and the group that a new one gets. Undefined where it cannot list them. */
export type Directory = { readonly users: readonly User[]; readonly defaultGroup: string } | undefined;

/**
 * The callers for whom to try rules, to learn what they mean for everyone: the anonymous one, each user, and a made-up
 * member of each group, since rules often come before their users.
 */
export function audienceOf(
  rules: readonly Rule[],
  directory: Directory,
  ids: readonly string[],
): (User | undefined)[] {
  const named = rules.filter(({ subject }) => subject !== '@ALL' && !hasPlaceholder(subject));
  const subjects = new Set([STRANGER, ...named.map(({ subject }) => subject)]);
  if (directory) {
    for (const { login } of directory.users) subjects.delete(login);
    const newcomers = Array.from(subjects, (subject) => userWith(subject, `@${directory.defaultGroup}`));
    return [undefined, ...distinct([...directory.users, ...newcomers], rules)];
  }
  // Whoever is let in by one rule may be kept out of another place by any other.
  const barred = new Set(named.filter(({ level }) => level === Level.none).map(({ subject }) => subject));
  const users = [...subjects].flatMap((subject) =>
    [subject, ...barred].map((other) => userWith(subject, other)),
  );
  return [undefined, ...distinct([...users, ...usersForPlaceholders(rules, ids)], rules)];
}

/** Made-up users for whom rules with placeholders cover these ids. */
export function usersForPlaceholders(rules: readonly Rule[], ids: readonly string[]): User[] {
  return rules
    .filter(({ scope }) => hasPlaceholder(scope))
    .flatMap(({ scope, subject }) => {
      const groups = subject.startsWith('@') && !hasPlaceholder(subject) ? [subject] : [];
      return ids
        .flatMap((id) => placeholderValues(scope, id) ?? [])
        .map((name) => userWith(name, `@${name}`, ...groups));
    });
}

function userWith(...subjects: string[]): User {
  const login = subjects.find((subject) => !subject.startsWith('@')) ?? STRANGER;
  const groups = subjects.filter((subject) => subject.startsWith('@')).map((group) => group.slice(1));
  return { login, name: '', mail: '', groups };
}

/** Keeps one of each set of users that the rules treat alike. */
function distinct(users: readonly User[], rules: readonly Rule[]): User[] {
  const subjects = new Set(rules.map(({ subject }) => subject));
  const isPersonal = rules.some(({ scope }) => scope.includes('%USER%'));
  const kindOf = ({ login, groups }: User): string =>
    JSON.stringify([isPersonal || subjects.has(login) ? login : '', groups.toSorted()]);
  return [...new Map(users.map((user) => [kindOf(user), user])).values()];
}
