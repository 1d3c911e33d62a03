import type { Knex } from 'knex';
import { audit, type AuditEntry, type Author } from '../../foundation/changes/audit-log.js';
import { logAccessChange } from '../../foundation/changes/change-log.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Rule } from './rule.js';

type RuleRow = Omit<Rule, 'capped'> & { readonly capped: number };
type RuleKey = Pick<Rule, 'scope' | 'subject'>;

const keyOf = ({ scope, subject }: RuleKey): string => `${scope} ${subject}`;

function ruleOf({ scope, subject, level, capped }: RuleRow): Rule {
  return { scope, subject, level, ...(capped === 1 && { capped: true }) };
}

/** All of them, or those of one scope or subject. */
export async function readRules(knex: Knex, only: Partial<RuleKey> = {}): Promise<Rule[]> {
  return (await knex<RuleRow>('access_rules').where(only).orderBy(['scope', 'subject'])).map(ruleOf);
}

/**
 * Every change to the rules goes through here, and so into the audit log. A rule in `set` replaces the one for the
 * same scope and subject, also if that is in `remove`. Gives how many were removed.
 */
export async function changeRules(
  transaction: Transaction,
  author: Author,
  { set = [], remove = [] }: { readonly set?: readonly Rule[]; readonly remove?: readonly RuleKey[] },
): Promise<number> {
  const { knex, state } = transaction;
  const scopes = [...set, ...remove].map(({ scope }) => scope);
  const stored = await whereAmong<RuleRow>(knex, knex('access_rules').select(), 'scope', scopes);
  const before = new Map(stored.map((row) => [keyOf(row), ruleOf(row)]));
  const kept = new Set(set.map(keyOf));
  const removed = remove.flatMap((key) => (kept.has(keyOf(key)) ? [] : (before.get(keyOf(key)) ?? [])));
  const rows = set
    .map(({ scope, subject, level, capped }) => ({ scope, subject, level, capped: capped ? 1 : 0 }))
    .filter((row) => JSON.stringify(ruleOf(row)) !== JSON.stringify(before.get(keyOf(row))));

  for (const { scope, subject } of removed) await knex('access_rules').where({ scope, subject }).delete();
  await insertRows(knex, 'access_rules', rows, { key: ['scope', 'subject'] });
  await audit(transaction, author, [
    ...removed.map((rule): AuditEntry => ({ action: 'acl.remove', target: rule.scope, before: rule })),
    ...rows.map((row): AuditEntry => {
      return { action: 'acl.set', target: row.scope, before: before.get(keyOf(row)), after: ruleOf(row) };
    }),
  ]);
  if (removed.length + rows.length > 0) logAccessChange(transaction);
  state.accessEpoch++;
  return removed.length;
}
