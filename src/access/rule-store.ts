import type { Database } from '../db/database.js';
import type { Rule } from './rule.js';

export class RuleStore {
  constructor(private readonly database: Database) {}

  list(): Promise<Rule[]> {
    return this.database
      .reader<Rule>('access_rules')
      .select('scope', 'subject', 'level')
      .orderBy(['scope', 'subject']);
  }
}
