import { isDeepStrictEqual } from 'node:util';
import type { User } from '../../foundation/base/actor.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { Policy, subjectsOf } from '../../identity/access/policy.js';
import { Level, type Rule } from '../../identity/access/rule.js';
import type { StoredUser } from '../../identity/auth/user-store.js';

/** All that decides who may do what. Its lists of users are spelled as the sign-in backend has them. */
export interface AccessState {
  readonly rules: readonly Rule[];
  readonly users: ReadonlyMap<string, StoredUser>;
  readonly settings: Settings;
}

export interface Target {
  readonly kind: ChangeKind;
  readonly id: string;
  /** For a history that was set aside, the id whose rules protect it. */
  readonly origin?: string | undefined;
}

interface Person {
  readonly name: string;
  /** Undefined while they have no account. */
  userIn(state: AccessState): User | undefined;
}

const MOST_EXAMPLES = 5;

/** Examples of those who may do more `after` than `before`. With a `ceiling`, no higher level counts as more. */
export async function gainsOf(
  before: AccessState,
  after: AccessState,
  readTargets: () => Promise<Target[]>,
  ceiling: number = Level.admin,
): Promise<string[]> {
  const gains: string[] = [];
  const compared = new Set<string>();
  let targets: Target[] | undefined;
  for (const person of peopleOf(before, after)) {
    const [had, gets] = [policyOf(person, before), policyOf(person, after)];
    const digests = [had.digest(), gets.digest()];
    if (digests[0] === digests[1] || compared.has(digests.join())) continue;
    compared.add(digests.join());
    targets ??= representativeTargets(await readTargets(), [...before.rules, ...after.rules]);
    if (targets.length === 0) break;
    const target = targets.find((each) => Math.min(levelOf(gets, each), ceiling) > levelOf(had, each));
    if (!target) continue;
    const change = `from level ${levelOf(had, target)} to ${levelOf(gets, target)}`;
    if (gains.push(`${person.name} on ${target.id}, ${change}`) === MOST_EXAMPLES) break;
  }
  for (const scope of new Set(changedPersonalScopes(before, after))) {
    const target = (targets ??= await readTargets()).find(({ id }) =>
      id.startsWith(beforePlaceholder(scope)),
    );
    if (target) gains.push(`anyone whom ${scope} stands for on ${target.id}`);
  }
  return gains;
}

/** An example of what someone may read inside a namespace that is closed to them. */
export async function readableInClosed(
  state: AccessState,
  readTargets: () => Promise<Target[]>,
): Promise<string | undefined> {
  const targets = representativeTargets(await readTargets(), state.rules);
  const tried = new Set<string>();
  for (const person of peopleOf(state, state)) {
    const policy = policyOf(person, state);
    if (tried.has(policy.digest())) continue;
    tried.add(policy.digest());
    const isInClosed = (id: string): boolean =>
      id.includes(':') && (policy.namespaceLevel(id) === Level.none || isInClosed(namespaceOf(id)));
    const target = targets.find((each) => levelOf(policy, each) > Level.none && isInClosed(each.id));
    if (target) return `${target.id} to ${person.name}`;
  }
  return undefined;
}

function* peopleOf(before: AccessState, after: AccessState): Generator<Person> {
  yield { name: 'anonymous visitors', userIn: () => undefined };
  for (const login of after.users.keys())
    yield { name: login, userIn: ({ users }) => users.get(login)?.user };

  const named = [before, after].flatMap(({ rules, settings }) => [
    ...rules.map(({ subject }) => subject),
    ...settings.superusers,
    `@${settings.defaultGroup}`,
  ]);
  const subjects = [...new Set(named)].filter((name) => !/^@ALL$|%(USER|GROUP)%/.test(name));
  const groups = subjects.filter((name) => name.startsWith('@'));
  for (const group of groups)
    yield {
      name: `members of ${group}`,
      userIn: () => userWith([group, `@${before.settings.defaultGroup}`]),
    };

  if (knowsItsUsers(after)) return;
  // One subject decides the level before and one the level after, so trying all pairs covers every user.
  for (const subject of subjects) {
    for (const group of groups) {
      yield {
        name: `${subject} in ${group}`,
        userIn: ({ settings }) => userWith([subject, group, `@${settings.defaultGroup}`]),
      };
    }
  }
}

function knowsItsUsers({ settings }: AccessState): boolean {
  return ['builtin', 'external'].includes(settings.signInBackend);
}

/** With users in another program, any name may fill a placeholder, so any change to such a rule may widen access. */
function changedPersonalScopes(before: AccessState, after: AccessState): string[] {
  if (knowsItsUsers(after)) return [];
  const lacks = ({ rules }: AccessState, rule: Rule): boolean =>
    !rules.some((it) => isDeepStrictEqual(it, rule));
  return [...before.rules, ...after.rules]
    .filter((rule) => rule.scope.includes('%') && (lacks(before, rule) || lacks(after, rule)))
    .map(({ scope }) => scope);
}

function beforePlaceholder(scope: string): string {
  return scope.replace(/%.*/, '');
}

function userWith(subjects: readonly string[]): User {
  const groups = subjects.filter((name) => name.startsWith('@')).map((name) => name.slice(1));
  return { login: subjects.find((name) => !name.startsWith('@')) ?? 'any user', name: '', mail: '', groups };
}

function policyOf(person: Person, state: AccessState): Policy {
  const { rules, settings } = state;
  const user = person.userIn(state);
  const isAmong = (list: readonly string[]): boolean =>
    ['@ALL', ...subjectsOf(user)].some((subject) => list.includes(subject));
  if (isAmong(settings.superusers)) return Policy.UNRESTRICTED;
  const isAdmitted = settings.apiUsers.length === 0 || isAmong(settings.apiUsers);
  return Policy.compile(isAdmitted ? rules : [], user, settings);
}

function levelOf(policy: Policy, { kind, id, origin }: Target): number {
  return origin ? Math.min(policy.level(kind, origin), policy.ceiling(kind, id)) : policy.level(kind, id);
}

/** One target for each namespace, since all there have the same level, plus each page that a rule may name. */
function representativeTargets(targets: readonly Target[], rules: readonly Rule[]): Target[] {
  const scopes = new Set(rules.map(({ scope }) => scope).filter((scope) => !scope.endsWith('*')));
  const prefixes = [...scopes].filter((scope) => scope.includes('%')).map(beforePlaceholder);
  const kinds = new Map<string, Target>();
  for (const target of targets) {
    const { kind, id, origin } = target;
    const hasOwnLevel =
      origin !== undefined || scopes.has(id) || prefixes.some((prefix) => id.startsWith(prefix));
    const key = `${kind} ${hasOwnLevel ? id : `${namespaceOf(id)}:*`}`;
    if (!kinds.has(key)) kinds.set(key, target);
  }
  return [...kinds.values()];
}
