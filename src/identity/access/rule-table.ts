import type { Knex } from 'knex';
import { insertRows } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Rule } from './rule.js';

type RuleRow = Omit<Rule, 'capped'> & { readonly capped: number };

/** All of them, or those of one scope. */
export async function readRules(knex: Knex, only: Partial<Pick<Rule, 'scope'>> = {}): Promise<Rule[]> {
  const rows = await knex<RuleRow>('access_rules').where(only).orderBy(['scope', 'subject']);
  return rows.map(({ scope, subject, level, capped }) => ({
    ...{ scope, subject, level },
    ...(capped === 1 && { capped: true }),
  }));
}

/** Each replaces the rule for the same scope and subject. */
export async function writeRules({ knex, state }: Transaction, rules: readonly Rule[]): Promise<void> {
  const rows = rules.map(({ scope, subject, level, capped }) => ({
    ...{ scope, subject, level },
    capped: capped ? 1 : 0,
  }));
  await insertRows(knex, 'access_rules', rows, { key: ['scope', 'subject'] });
  state.accessEpoch++;
}
