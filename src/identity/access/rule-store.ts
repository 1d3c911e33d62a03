import type { Author } from '../../foundation/changes/audit-log.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import { changeRules, readRules } from './rule-table.js';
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
  async set(author: Author, rule: Rule): Promise<void> {
    await this.database.write((transaction) => changeRules(transaction, author, { set: [rule] }));
  }

  /** False if there was no such rule. */
  async remove(author: Author, scope: string, subject: string): Promise<boolean> {
    const remove = [{ scope, subject }];
    return (await this.database.write((transaction) => changeRules(transaction, author, { remove }))) > 0;
  }
}
