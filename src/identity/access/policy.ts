import type { User } from '../../foundation/base/actor.js';
import { compareText } from '../../foundation/base/lists.js';
import { sha256 } from '../../foundation/base/secrets.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { cleanId, type IdRules } from '../../foundation/ids/clean-id.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import { attachedTo } from './attachments.js';
import { Level, type Rule } from './rule.js';

/** The access rules as they apply to one user: the only place that interprets them. */
export class Policy {
  static readonly UNRESTRICTED = new Policy(new Map(), new Map(), new Map([['', Level.admin]]));

  /** In a list, most pages share the namespace of the one before. */
  private last: { readonly namespace: string; readonly level: number } | undefined;

  private constructor(
    private readonly pages: ReadonlyMap<string, number>,
    private readonly cappedPages: ReadonlyMap<string, number>,
    private readonly namespaces: ReadonlyMap<string, number>,
  ) {}

  static compile(rules: readonly Rule[], user: User | undefined, idRules: IdRules): Policy {
    const subjects = new Set(['@ALL', ...subjectsOf(user)]);
    const pages = new Map<string, number>();
    const cappedPages = new Map<string, number>();
    const namespaces = new Map<string, number>();
    for (const { scope, subject, level, capped } of rules.flatMap((rule) => expand(rule, user, idRules))) {
      if (!subjects.has(subject)) continue;
      const [levels, name] = scope.endsWith('*')
        ? [namespaces, namespaceOf(scope)]
        : [capped ? cappedPages : pages, scope];
      levels.set(name, Math.max(level, levels.get(name) ?? Level.none));
    }
    return new Policy(pages, cappedPages, namespaces);
  }

  /** The same for two policies only if they give the same levels. */
  digest(): string {
    const sorted = (levels: ReadonlyMap<string, number>): unknown =>
      [...levels].sort(([a], [b]) => compareText(a, b));
    return sha256(JSON.stringify([this.pages, this.cappedPages, this.namespaces].map(sorted)));
  }

  level(kind: ChangeKind, id: string): number {
    return kind === 'page' ? this.pageLevel(id) : this.mediaLevel(id);
  }

  /** For something that follows another id's rules. Those of the id that it has can close it further, but not open it. */
  ceiling(kind: ChangeKind, id: string): number {
    if (kind === 'page') return this.ownLevel(id) ?? Level.admin;
    return attachedTo(id) === undefined ? Level.admin : this.namespaceLevel(id);
  }

  /** The most specific scope with any rule for this user decides. */
  pageLevel(id: string): number {
    return this.ownLevel(id) ?? this.namespaceLevel(id);
  }

  /** The level by the rules that name this very page, if there is one for this user. */
  ownLevel(id: string): number | undefined {
    const [level, capped] = [this.pages.get(id), this.cappedPages.get(id)];
    if (capped === undefined) return level;
    return Math.max(level ?? Level.none, Math.min(capped, this.namespaceLevel(id)));
  }

  /** Media takes its namespace's rules. A page's attachments are also closed to those whom its own rules bar. */
  mediaLevel(id: string): number {
    const page = attachedTo(id);
    return page !== undefined && this.ownLevel(page) === Level.none ? Level.none : this.namespaceLevel(id);
  }

  /** The level by the rules of the namespace that holds this id. */
  namespaceLevel(id: string): number {
    const namespace = namespaceOf(id);
    if (namespace !== this.last?.namespace) this.last = { namespace, level: this.levelIn(namespace) };
    return this.last.level;
  }

  private levelIn(innermost: string): number {
    for (let namespace = innermost; ; namespace = namespaceOf(namespace)) {
      const level = this.namespaces.get(namespace);
      if (level !== undefined || namespace === '') return level ?? Level.none;
    }
  }
}

/** The scopes that rules with `%USER%` in their scope give this user, and would give any other by that login. */
export function personalScopes(rules: readonly Rule[], user: User, idRules: IdRules): string[] {
  const subjects = new Set(['@ALL', ...subjectsOf(user)]);
  const personal = rules
    .filter(({ scope }) => scope.includes('%USER%'))
    .flatMap((rule) => expand(rule, user, idRules))
    .filter(({ subject, level }) => subjects.has(subject) && level > Level.none);
  return [...new Set(personal.map(({ scope }) => scope))];
}

/** The names under which rules and settings can address a user. */
export function subjectsOf(user: User | undefined): string[] {
  if (!user) return [];
  const groups = user.groups.map((group) => `@${group}`);
  // A login from an outside backend must not pass for a group.
  return user.login.startsWith('@') ? groups : [user.login, ...groups];
}

/** Fills in `%USER%` and `%GROUP%`. Such rules never apply to an anonymous caller. */
export function expand(rule: Rule, user: User | undefined, idRules: IdRules): Rule[] {
  const mentions = (placeholder: string): boolean => (rule.scope + rule.subject).includes(placeholder);
  const fill = (from: Rule, placeholder: string, name: string, subject: string): Rule[] => {
    const idPart = cleanId(name, idRules);
    // A name that leaves nothing in an id would widen "home:%USER%:*" to someone else's namespace.
    if (!idPart && from.scope.includes(placeholder)) return [];
    const scope = from.scope.replaceAll(placeholder, () => idPart);
    return [{ ...from, scope, subject: from.subject.replaceAll(placeholder, () => subject) }];
  };
  if (!mentions('%USER%') && !mentions('%GROUP%')) return [rule];
  if (!user) return [];
  const own = fill(rule, '%USER%', user.login, user.login);
  if (!mentions('%GROUP%')) return own;
  const prefix = rule.subject.startsWith('@') ? '' : '@';
  return own.flatMap((from) => user.groups.flatMap((group) => fill(from, '%GROUP%', group, prefix + group)));
}
