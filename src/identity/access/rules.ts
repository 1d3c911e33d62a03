import type { Actor } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { isPlainName } from '../../foundation/base/text.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Access } from './access.js';
import type { RuleStore } from './rule-store.js';
import { cleanScope, RULE_LEVELS, type Rule } from './rule.js';

/** Administration of the access rules. */
export class Rules {
  constructor(
    private readonly store: RuleStore,
    private readonly access: Access,
    private readonly ids: IdReader,
    /** How the sign-in backend spells a login or a group, so that a rule cannot miss by its case. */
    private readonly cleanName: (name: string) => string,
  ) {}

  list(actor: Actor): Promise<Rule[]> {
    this.access.requireAdmin(actor);
    return this.store.list();
  }

  async set(actor: Actor, { scope, subject, level }: Rule): Promise<Rule> {
    this.access.requireAdmin(actor);
    if (!RULE_LEVELS.includes(level)) {
      throw new Fault('invalidParams', `${level} is not a level; use ${RULE_LEVELS.join(', ')}`);
    }
    const rule = { scope: this.scope(scope), subject: this.subject(subject), level };
    await this.store.set(rule);
    return rule;
  }

  /** False if there was no such rule. */
  async remove(actor: Actor, scope: string, subject: string): Promise<boolean> {
    this.access.requireAdmin(actor);
    // An imported rule may be spelled in a way that cleaning would change.
    return (
      (await this.store.remove(scope, subject)) || this.store.remove(this.scope(scope), this.subject(subject))
    );
  }

  private scope(written: string): string {
    const scope = cleanScope(written, this.ids.rules);
    if (scope) return scope;
    throw new Fault('invalidParams', `${quote(written)} is not a scope; use *, namespace:* or a page id`);
  }

  private subject(written: string): string {
    const [, at = '', name = ''] = /^(@?)(.*)$/s.exec(written.trim()) ?? [];
    if (at && name.toUpperCase() === 'ALL') return '@ALL';
    const cleaned = /%(USER|GROUP)%/.test(name) ? name : this.cleanName(name);
    if (isPlainName(cleaned)) return at + cleaned;
    throw new Fault('invalidParams', `${quote(written)} is not a login, @group or @ALL`);
  }
}
