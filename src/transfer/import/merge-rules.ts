import type { Rule } from '../../identity/access/rule.js';
import type { Report } from '../report.js';
import type { RecordedRule, RecordedUser } from './import-record.js';
import { ruleKey } from './source-access.js';

export const describeRule = (rule: Rule): string => `the rule ${ruleKey(rule)} ${rule.level}`;

/** A DokuWiki's rules at one time, with the accounts that their logins stood for. */
interface RuleSet<Item extends Rule> {
  readonly rules: readonly Item[];
  readonly users: readonly RecordedUser[];
}

/** Applies what has changed in DokuWiki since `earlier`, except to what has been changed here. */
export function mergeRules(
  ours: readonly Rule[],
  theirs: RuleSet<Rule>,
  earlier: RuleSet<RecordedRule>,
  report: Report,
): { rules: Rule[]; recorded: RecordedRule[] } {
  const [asNow, asThen] = [renamer(theirs.users), renamer(earlier.users)];
  const rules = new Map(ours.map((rule) => [ruleKey(rule), rule]));
  const records = new Map(earlier.rules.map((rule) => [ruleKey(asThen(rule)), rule]));
  const listed = new Set(theirs.rules.map(asNow).map(ruleKey));
  for (const [key, then] of records) {
    const here = rules.get(key);
    if (!here || listed.has(key)) continue;
    if (then.isImported && here.level === then.level) {
      rules.delete(key);
      report.withdrawn(describeRule(here));
    } else {
      report.skipped(describeRule(here), 'it is gone from DokuWiki, but was set here, and stays');
    }
  }

  const recorded = theirs.rules.map((there): RecordedRule => {
    const now = asNow(there);
    const [here, then] = [rules.get(ruleKey(now)), records.get(ruleKey(now))];
    if (then?.level === now.level || here?.level === now.level)
      return { ...there, isImported: then?.isImported ?? false };
    const reason = reasonToSkip(now, here, then);
    if (reason) {
      report.skipped(describeRule(now), reason);
    } else {
      rules.set(ruleKey(now), { ...here, ...now });
      report.counts.rules++;
    }
    return { ...there, isImported: !reason || (then?.isImported ?? false) };
  });
  return { rules: [...rules.values()], recorded };
}

/** A user who is renamed here takes their rules along. */
function renamer(users: readonly RecordedUser[]): (rule: Rule) => Rule {
  const logins = new Map(users.map(({ details, login }) => [details.login, login]));
  return (rule) => ({ ...rule, subject: logins.get(rule.subject) ?? rule.subject });
}

function reasonToSkip(now: Rule, here: Rule | undefined, then: RecordedRule | undefined): string | undefined {
  if (!here) return then && 'it was removed here';
  if (then?.isImported) return here.level === then.level ? undefined : `it was set to ${here.level} here`;
  return here.level < now.level ? `this wiki has a stricter one, at level ${here.level}` : undefined;
}
