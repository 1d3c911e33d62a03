import { anonymous, type Actor, type User } from '../../foundation/base/actor.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import { isWithin, namespaceOf } from '../../foundation/ids/namespace.js';
import type { Access } from './access.js';
import { attachedTo } from './attachments.js';
import { expand, subjectsOf } from './policy.js';
import type { RuleStore } from './rule-store.js';
import { Level, type Rule } from './rule.js';

export const REASONS = ['rule', 'no rule', 'administrator', 'suspended', 'apiUsers', 'other'] as const;

export interface Explanation {
  readonly level: number;
  /** `other` is a plugin, or a second rule that limits the one that is named. */
  readonly reason: (typeof REASONS)[number];
  readonly rule?: Rule | undefined;
}

/** Says why someone has their level. The level itself always comes from `Access`, so the two cannot disagree. */
export class Explainer {
  constructor(
    private readonly access: Access,
    private readonly store: RuleStore,
    private readonly idRules: IdRules,
  ) {}

  /** Gives the id whose rules count, and a function that takes a user, or nothing for a caller who is not signed in. */
  async for(
    kind: ChangeKind,
    id: string,
  ): Promise<{ origin: string; explain: (user?: User) => Promise<Explanation> }> {
    const origin = (await this.store.originsOf(kind, [id])).get(id) ?? id;
    const rules = await this.store.list();
    const explain = async (user?: User): Promise<Explanation> => {
      const actor: Actor = user ? { ...anonymous(''), user, proof: 'plugin' } : anonymous('');
      if (!this.access.isApiUser(actor)) return { level: Level.none, reason: 'apiUsers' };
      const level = await this.access.level(actor, kind, id);
      if (this.access.isAdmin(actor)) return { level, reason: 'administrator' };
      const rule = this.nearest(rules, user, kind, origin);
      return {
        level,
        reason: (rule?.level ?? Level.none) !== level ? 'other' : rule ? 'rule' : 'no rule',
        rule,
      };
    };
    return { origin, explain };
  }

  /** The highest of this user's rules in the most specific scope that has any. */
  private nearest(
    rules: readonly Rule[],
    user: User | undefined,
    kind: ChangeKind,
    id: string,
  ): Rule | undefined {
    const subjects = ['@ALL', ...subjectsOf(user)];
    const nearness = ({ scope, level }: Rule): number => {
      if (scope.endsWith('*')) return isWithin(id, namespaceOf(scope)) ? scope.length : -1;
      return scope === (kind === 'page' ? id : level === Level.none && attachedTo(id))
        ? Number.MAX_SAFE_INTEGER
        : -1;
    };
    const own = rules.flatMap((rule) =>
      expand(rule, user, this.idRules)
        .filter((filled) => subjects.includes(filled.subject) && nearness(filled) >= 0)
        .map((filled) => ({ rule, nearness: nearness(filled) })),
    );
    return own.sort((a, b) => b.nearness - a.nearness || b.rule.level - a.rule.level)[0]?.rule;
  }
}
