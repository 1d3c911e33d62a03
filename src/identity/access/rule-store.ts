import type { ChangeKind } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import { readRules, writeRules } from './rule-table.js';
import type { Rule } from './rule.js';
import { originsOf } from './set-aside.js';

export class RuleStore {
  constructor(private readonly database: Database) {}

  list(): Promise<Rule[]> {
    return readRules(this.database.reader);
  }

  /** Never cached: another process may have set a history aside this very moment. */
  originsOf(kind: ChangeKind, ids: readonly string[]): Promise<Map<string, string>> {
    return originsOf(this.database.reader, kind, ids);
  }

  /** Replaces the rule for the same scope and subject. */
  set({ scope, subject, level }: Rule): Promise<void> {
    return this.database.write((transaction) => writeRules(transaction, [{ scope, subject, level }]));
  }

  /** False if there was no such rule. */
  remove(scope: string, subject: string): Promise<boolean> {
    return this.database.write(async ({ knex, state }) => {
      state.accessEpoch++;
      return (await knex('access_rules').where({ scope, subject }).delete()) > 0;
    });
  }
}
