import { denied, requireScope, type Actor, type Scope, type User } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { Policy, subjectsOf } from './policy.js';
import type { RuleStore } from './rule-store.js';
import { Level, type Rule } from './rule.js';

type Needed = Exclude<keyof typeof Level, 'none' | 'admin'>;

export interface Permitted<Item> {
  readonly item: Item;
  readonly level: number;
}

/** Answers both "may this actor do that to this page" and "which of these pages may this actor read". */
export class Access {
  private readonly rules: AccessCache<Rule[]>;
  private readonly policies: AccessCache<Policy>;

  constructor(
    private readonly store: RuleStore,
    freshness: Freshness,
    private readonly events: EventBus,
    private readonly settings: Settings,
  ) {
    this.rules = new AccessCache(freshness, { max: 1 });
    this.policies = new AccessCache(freshness, { max: 256 });
  }

  isAdmin(actor: Actor): boolean {
    return actor.proof === 'local' || isListed(actor.user, this.settings.superusers);
  }

  requireAdmin(actor: Actor): void {
    if (!this.isAdmin(actor)) throw denied(actor, 'this needs an administrator');
    requireScope(actor, 'admin');
  }

  /** The gate of every method and route that is not open to anyone. */
  admit(actor: Actor, scope: Scope | 'none'): void {
    if (actor.proof === 'stale') throw new Fault('badCredentials', 'the session has ended; log in again');
    const { apiUsers } = this.settings;
    if (apiUsers.length > 0 && !isListed(actor.user, apiUsers) && !this.isAdmin(actor)) {
      throw denied(actor, 'the API is open only to those in the setting apiUsers');
    }
    if (scope !== 'none') requireScope(actor, scope);
  }

  async level(actor: Actor, kind: ChangeKind, id: string): Promise<number> {
    const [level = Level.none] = await this.levels(actor, kind, [id]);
    return level;
  }

  /** Call this before looking for the page or file, so that a fault does not reveal whether it exists. */
  async require(actor: Actor, needed: Needed, kind: ChangeKind, id: string): Promise<number> {
    const level = await this.level(actor, kind, id);
    if (level < Level[needed]) throw denied(actor, `this needs ${needed} permission on the ${kind} ${id}`);
    return level;
  }

  /** The items that the actor may read, in their order, each with the actor's level. */
  async readable<Item extends { readonly id: string }>(
    actor: Actor,
    kind: ChangeKind,
    items: readonly Item[],
  ): Promise<Permitted<Item>[]> {
    const levels = await this.levels(
      actor,
      kind,
      items.map((item) => item.id),
    );
    return items
      .map((item, index) => ({ item, level: levels[index] ?? Level.none }))
      .filter(({ level }) => level >= Level.read);
  }

  /**
   * An object that is replaced whenever this actor's rights may have changed, for use as the key of a cache.
   * Undefined if a plugin handles AUTH_ACL_CHECK, since its answers can change at any time.
   */
  async cacheKey(actor: Actor): Promise<object | undefined> {
    return this.events.has('AUTH_ACL_CHECK') ? undefined : this.policy(actor);
  }

  private async levels(actor: Actor, kind: ChangeKind, ids: readonly string[]): Promise<number[]> {
    const policy = await this.policy(actor);
    const byRules = (id: string): number => (kind === 'page' ? policy.pageLevel(id) : policy.mediaLevel(id));
    if (!this.events.has('AUTH_ACL_CHECK') || actor.proof === 'local') return ids.map(byRules);
    const levels: number[] = [];
    for (const id of ids) {
      const level = await this.events.createAndTrigger('AUTH_ACL_CHECK', { actor, kind, id }, () =>
        byRules(id),
      );
      levels.push(Number.isInteger(level) ? Number(level) : Level.none);
    }
    return levels;
  }

  private async policy(actor: Actor): Promise<Policy> {
    if (this.isAdmin(actor)) return Policy.UNRESTRICTED;
    const { user } = actor;
    return this.policies.get(JSON.stringify([user?.login, user?.groups]), async () =>
      Policy.compile(await this.rules.get('all', () => this.store.list()), user, this.settings),
    );
  }
}

/** Whether a setting that lists users and `@groups` includes this user. */
function isListed(user: User | undefined, list: readonly string[]): boolean {
  return list.includes('@ALL') || subjectsOf(user).some((subject) => list.includes(subject));
}
