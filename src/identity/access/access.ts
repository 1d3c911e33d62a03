import { LRUCache } from 'lru-cache';
import {
  anonymous,
  denied,
  hasScope,
  requireScope,
  type Actor,
  type Scope,
  type User,
} from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { attachmentsOf } from './attachments.js';
import { isRuleFor } from './placeholders.js';
import { Policy, subjectsOf } from './policy.js';
import type { RuleStore } from './rule-store.js';
import { Level, type Rule } from './rule.js';
import { mayHaveOrigin } from './set-aside.js';

export type Needed = Exclude<keyof typeof Level, 'none' | 'admin'>;

export interface Permitted<Item> {
  readonly item: Item;
  readonly level: number;
}

export interface PageRights {
  /**
   * A cache key: the same object for all who have these rights. Undefined if a plugin handles AUTH_ACL_CHECK, since
   * its answers can change at any time.
   */
  readonly key: object | undefined;
  /** By the rules as they were when these rights were asked for. */
  levelsOf(ids: readonly string[]): Promise<number[]>;
}

const KEPT_POLICIES = 1024;

export type UserList = 'superusers' | 'apiUsers';

/**
 * Answers both "may this actor do that to this page" and "which of these pages may this actor read". The answer is
 * yes only if the rules allow it and the actor's credential has the scope for it.
 */
export class Access {
  private readonly rules: AccessCache<Rule[]>;
  private readonly policies: AccessCache<Policy>;
  /** Keyed by something immutable, a policy's digest, so that users under the same rules share one object. */
  private readonly byDigest = new LRUCache<string, Policy>({ max: KEPT_POLICIES });
  private readonly lists: Partial<Record<UserList, ReadonlySet<string>>> = {};

  constructor(
    private readonly store: RuleStore,
    private readonly freshness: Freshness,
    private readonly events: EventBus,
    private readonly settings: Settings,
    /** How the sign-in backend spells a login or a group. */
    private readonly cleanName: (name: string) => string,
  ) {
    this.rules = new AccessCache(freshness, { max: 1 });
    this.policies = new AccessCache(freshness, { max: KEPT_POLICIES });
  }

  isAdmin(actor: Actor): boolean {
    const { proof, user } = actor;
    return proof === 'local' || user?.isLocalAdmin === true || this.isListed(user, 'superusers');
  }

  /** The logins and `@groups` of a setting, as written there and as the sign-in backend spells them. */
  entriesOf(list: UserList): ReadonlySet<string> {
    const spelled = (entry: string): string =>
      entry.startsWith('@') ? `@${this.cleanName(entry.slice(1))}` : this.cleanName(entry);
    return (this.lists[list] ??= new Set(
      this.settings[list].flatMap((entry) => [entry, spelled(entry.trim())]),
    ));
  }

  requireAdmin(actor: Actor): void {
    if (!this.isAdmin(actor)) throw denied(actor, 'this needs an administrator');
    requireScope(actor, 'admin');
  }

  /** An editor's IP address is personal data, so anyone but an administrator gets an empty one. */
  withAddressFor<Item extends { readonly address: string }>(actor: Actor, item: Item): Item {
    return this.isAdmin(actor) && hasScope(actor, 'admin') ? item : { ...item, address: '' };
  }

  /** The check that every method and route makes, unless it is open to anyone. */
  admit(actor: Actor, scope: Scope | 'none'): void {
    if (actor.proof === 'stale') throw new Fault('badCredentials', 'the session has ended; log in again');
    if (!this.isApiUser(actor)) throw denied(actor, 'the API is open only to those in the setting apiUsers');
    if (scope !== 'none') requireScope(actor, scope);
  }

  /** By the rules alone, whatever the credential's scopes. */
  async level(actor: Actor, kind: ChangeKind, id: string): Promise<number> {
    const [level = Level.none] = await this.levels(actor, kind, [id]);
    return level;
  }

  /** Call this before looking for the page or file, so that a fault does not reveal whether it exists. */
  async require(actor: Actor, needed: Needed, kind: ChangeKind, id: string): Promise<number> {
    requireScope(actor, scopeFor(needed, kind));
    const level = await this.level(actor, kind, id);
    if (level < Level[needed]) throw denied(actor, `this needs ${needed} permission on the ${kind} ${id}`);
    return level;
  }

  /**
   * Runs `check`, then `read`, which must catch up with the database after anything that it loads. A move may bring a
   * page to an id, together with its rules, between the two. So the check is repeated if any rule may have changed.
   */
  async checked<Found>(check: () => Promise<unknown>, read: () => Promise<Found>): Promise<Found> {
    const epoch = await this.freshness.accessEpoch();
    await check();
    const found = await read();
    if ((await this.freshness.accessEpoch()) !== epoch) await check();
    return found;
  }

  /** Whether `require` would pass. */
  async allows(actor: Actor, needed: Needed, kind: ChangeKind, id: string): Promise<boolean> {
    return hasScope(actor, scopeFor(needed, kind)) && (await this.level(actor, kind, id)) >= Level[needed];
  }

  /** Whether anyone may read it, from anywhere. Where a plugin has a say, that cannot be known. */
  async isPublic(kind: ChangeKind, id: string): Promise<boolean> {
    return this.rulesAloneAdmitStrangers() && this.allows(anonymous(''), 'read', kind, id);
  }

  /** Whether that may be so of any page. */
  async hasPublicPages(): Promise<boolean> {
    return this.rulesAloneAdmitStrangers() && this.isOpenToStrangers();
  }

  /** Whether an anonymous caller may be able to read anything. */
  async isOpenToStrangers(): Promise<boolean> {
    const rules = await this.rules.get('all', () => this.store.list());
    return (
      this.events.has('AUTH_ACL_CHECK') ||
      rules.some(({ subject, level }) => subject === '@ALL' && level > Level.none)
    );
  }

  /** The items that the actor may read, in their order, each with the actor's level. */
  readable<Item extends { readonly id: string }>(
    actor: Actor,
    kind: ChangeKind,
    items: readonly Item[],
  ): Promise<Permitted<Item>[]> {
    return this.permitted(actor, 'read', kind, items);
  }

  async permitted<Item extends { readonly id: string }>(
    actor: Actor,
    needed: Needed,
    kind: ChangeKind,
    items: readonly Item[],
  ): Promise<Permitted<Item>[]> {
    requireScope(actor, scopeFor(needed, kind));
    const levels = await this.levels(
      actor,
      kind,
      items.map((item) => item.id),
    );
    return items
      .map((item, index) => ({ item, level: levels[index] ?? Level.none }))
      .filter(({ level }) => level >= Level[needed]);
  }

  /** For working out which pages, or files, the actor may read. */
  async pageRights(actor: Actor, kind: ChangeKind = 'page'): Promise<PageRights> {
    requireScope(actor, 'read');
    const policy = await this.policy(actor);
    const key = this.events.has('AUTH_ACL_CHECK') ? undefined : policy;
    return { key, levelsOf: (ids) => this.levels(actor, kind, ids, policy) };
  }

  /** It changes whenever the rules give the actor other levels. Empty if a plugin has a say, whose answers can change at any time. */
  async digestOfRights(actor: Actor): Promise<string> {
    return this.events.has('AUTH_ACL_CHECK') ? '' : (await this.policy(actor)).digest();
  }

  /** The levels that a user would have under other rules. */
  levelsUnder(
    rules: readonly Rule[],
    user: User | undefined,
  ): (kind: ChangeKind, ids: readonly string[]) => Promise<number[]> {
    const actor: Actor = user ? { ...anonymous(''), user, proof: 'plugin' } : anonymous('');
    const policy = this.isAdmin(actor) ? Policy.UNRESTRICTED : Policy.compile(rules, user, this.settings);
    return (kind, ids) => this.levels(actor, kind, ids, policy);
  }

  /** The namespace in which a file is hidden from all who may not read this page. */
  async mediaNamespaceOf(page: string): Promise<string> {
    const origin = mayHaveOrigin(page) ? (await this.store.originsOf('page', [page])).get(page) : undefined;
    const rules = await this.rules.get('all', () => this.store.list());
    const ruled = [page, origin].find((id) => id && rules.some(({ scope }) => isRuleFor(scope, id)));
    return ruled ? attachmentsOf(ruled) : namespaceOf(page);
  }

  private async levels(
    actor: Actor,
    kind: ChangeKind,
    ids: readonly string[],
    known?: Policy,
  ): Promise<number[]> {
    const policy = known ?? (await this.policy(actor));
    const marked = ids.filter(mayHaveOrigin);
    const origins = marked.length > 0 ? await this.store.originsOf(kind, marked) : undefined;
    const byRules = (id: string): number => policy.level(kind, id);
    const governing = origins ? ids.map((id) => origins.get(id) ?? id) : ids;
    const levels =
      this.events.has('AUTH_ACL_CHECK') && actor.proof !== 'local'
        ? await this.askHandlers(actor, kind, governing, byRules)
        : governing.map(byRules);
    if (!origins) return levels;
    return ids.map((id, at) =>
      Math.min(levels[at] ?? Level.none, origins.has(id) ? policy.ceiling(kind, id) : Level.admin),
    );
  }

  private async askHandlers(
    actor: Actor,
    kind: ChangeKind,
    ids: readonly string[],
    byRules: (id: string) => number,
  ): Promise<number[]> {
    const levels: number[] = [];
    for (const id of ids) {
      const level = await this.events.createAndTrigger('AUTH_ACL_CHECK', { actor, kind, id }, () =>
        byRules(id),
      );
      levels.push(Number.isInteger(level) ? Number(level) : Level.none);
    }
    return levels;
  }

  private rulesAloneAdmitStrangers(): boolean {
    // The one handler of ACTION_ON_AUTH that is always there checks OAuth signatures.
    if (this.events.has('AUTH_ACL_CHECK') || this.events.countHandlers('ACTION_ON_AUTH') > 1) return false;
    return this.isApiUser(anonymous(''));
  }

  isApiUser(actor: Actor): boolean {
    return (
      this.settings.apiUsers.length === 0 || this.isListed(actor.user, 'apiUsers') || this.isAdmin(actor)
    );
  }

  private isListed(user: User | undefined, list: UserList): boolean {
    const entries = this.entriesOf(list);
    return entries.has('@ALL') || subjectsOf(user).some((subject) => entries.has(subject));
  }

  private async policy(actor: Actor): Promise<Policy> {
    if (this.isAdmin(actor)) return Policy.UNRESTRICTED;
    const { user } = actor;
    return this.policies.get(JSON.stringify([user?.login, user?.groups]), async () => {
      const own = Policy.compile(await this.rules.get('all', () => this.store.list()), user, this.settings);
      const digest = own.digest();
      const shared = this.byDigest.get(digest) ?? own;
      this.byDigest.set(digest, shared);
      return shared;
    });
  }
}

function scopeFor(needed: Needed, kind: ChangeKind): Scope {
  if (needed === 'read') return 'read';
  return kind === 'page' ? 'write' : 'media';
}
