import type { Knex } from 'knex';
import { Fault } from '../../foundation/base/fault.js';
import { readRules } from './rule-table.js';
import type { Rule } from './rule.js';

interface CarriedRules {
  /** Each rule of the namespace, as it must be at the new place. */
  readonly all: readonly Rule[];
  /** Those of them that are not there yet. */
  readonly missing: readonly Rule[];
}

/** It refuses where the new place has another level for the same subject, since either choice could open something. */
export async function rulesToCarry(knex: Knex, from: string, to: string): Promise<CarriedRules> {
  const rules = await readRules(knex);
  const levels = new Map(rules.map(({ scope, subject, level }) => [`${scope} ${subject}`, level]));
  const levelFor = ({ scope, subject }: Rule): number | undefined => levels.get(`${scope} ${subject}`);
  const all = rules
    .filter(({ scope }) => scope.startsWith(`${from}:`))
    .map((rule) => ({ ...rule, scope: to + rule.scope.slice(from.length) }));
  const other = all.find((rule) => (levelFor(rule) ?? rule.level) !== rule.level);
  if (other)
    throw new Fault(
      'invalidParams',
      `${other.scope} has another level for ${other.subject} already; remove that rule first`,
    );
  return { all, missing: all.filter((rule) => levelFor(rule) === undefined) };
}
