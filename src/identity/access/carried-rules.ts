import { Level, type Rule } from './rule.js';

/** One of the rules for a single page. */
export type OwnRule = Omit<Rule, 'scope'>;

/** The same rules, unable to give more than the page's namespace does. */
export function capped(rules: readonly OwnRule[]): OwnRule[] {
  return rules.map(({ subject, level }) => ({ subject, level, capped: level > Level.none }));
}

/**
 * Combines two sets of rules for one page, so that whoever either set keeps out stays out. The rules that come from
 * `limits` are capped.
 */
export function stricter(kept: readonly OwnRule[], limits: readonly OwnRule[]): OwnRule[] {
  const within = (rules: readonly OwnRule[], others: readonly OwnRule[]): OwnRule[] =>
    rules.map((rule) => ({ ...rule, level: Math.min(rule.level, minimumLevel(rule.subject, others)) }));
  const added = limits.filter(({ subject }) => !kept.some((rule) => rule.subject === subject));
  return [...within(kept, limits), ...capped(within(added, kept))];
}

/** The lowest level that a page's rules can give a caller who matches this subject, whatever their other groups. */
export function minimumLevel(subject: string, rules: readonly OwnRule[]): number {
  const levelsOf = (some: readonly OwnRule[]): number[] => some.map(({ level }) => level);
  const certain = rules.filter((rule) => rule.subject === subject || rule.subject === '@ALL');
  return certain.length > 0 ? Math.max(...levelsOf(certain)) : Math.min(Level.admin, ...levelsOf(rules));
}
