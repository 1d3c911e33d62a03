import type { User } from '../../foundation/base/actor.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import type { Access } from './access.js';
import { personalScopes } from './policy.js';
import type { RuleStore } from './rule-store.js';
import { holdsAnything } from './scope-contents.js';

/** Finds the rights that belong to a login name, which neither follow a renamed user nor end with a removed one. */
export class LoginEffects {
  constructor(
    private readonly database: Database,
    private readonly rules: RuleStore,
    private readonly access: Access,
    private readonly idRules: IdRules,
  ) {}

  /** Warnings for a user who is about to be added, renamed or removed. */
  async of(before: User | undefined, after: User | undefined): Promise<string[]> {
    if (before?.login === after?.login) return [];
    const [had, gets] = [await this.heldBy(before), await this.heldBy(after)];
    const [from, to] = [before?.login ?? '', after?.login ?? ''];
    const ruled = (await this.rules.list()).filter(({ subject }) => subject === to).map(({ scope }) => scope);
    return [
      ...gets.filter((right) => !had.includes(right)).map((right) => `${to} takes over ${right}`),
      ...(ruled.length > 0
        ? [`${to} takes over the rules set earlier for that login, on ${ruled.join(' ')}`]
        : []),
      ...had
        .filter((right) => !gets.includes(right))
        .map(
          (right) =>
            `${from} ${after ? `(now ${to}) loses` : 'leaves'} ${right}; the next user named ${from} gets that`,
        ),
    ];
  }

  private async heldBy(user: User | undefined): Promise<string[]> {
    if (!user) return [];
    const held = (['superusers', 'apiUsers'] as const)
      .filter((list) => this.access.entriesOf(list).has(user.login))
      .map((list) => `an entry in the setting ${list}`);
    for (const scope of personalScopes(await this.rules.list(), user, this.idRules)) {
      if (await holdsAnything(this.database.reader, scope)) held.push(`what a %USER% rule gives on ${scope}`);
    }
    return held;
  }
}
