import { Level, type Rule } from './rule.js';

/** One of the rules for a single page. */
export type OwnRule = Omit<Rule, 'scope'>;

/** The same rules, unable to give more than the page's namespace does. */
export function capped(rules: readonly OwnRule[]): OwnRule[] {
  return rules.map(({ subject, level }) => ({ subject, level, capped: level > Level.none }));
}

/**
 * One page's rules that let in nobody whom either set keeps out. Only those of `kept` can still give more than the
 * namespace does.
 */
export function stricter(kept: readonly OwnRule[], limits: readonly OwnRule[]): OwnRule[] {
  const within = (rules: readonly OwnRule[], others: readonly OwnRule[]): OwnRule[] =>
    rules.map((rule) => ({ ...rule, level: Math.min(rule.level, leastFor(rule.subject, others)) }));
  const added = limits.filter(({ subject }) => !kept.some((rule) => rule.subject === subject));
  return [...within(kept, limits), ...capped(within(added, kept))];
}

/** The least that a page's rules give a caller who has this subject, whatever other groups they are in. */
export function leastFor(subject: string, rules: readonly OwnRule[]): number {
  const levelsOf = (some: readonly OwnRule[]): number[] => some.map(({ level }) => level);
  const certain = rules.filter((rule) => rule.subject === subject || rule.subject === '@ALL');
  return certain.length > 0 ? Math.max(...levelsOf(certain)) : Math.min(Level.admin, ...levelsOf(rules));
}
