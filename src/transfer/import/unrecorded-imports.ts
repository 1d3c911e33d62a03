import { sha256 } from '../../foundation/base/secrets.js';
import type { Rule } from '../../identity/access/rule.js';
import type { StoredUser } from '../../identity/auth/user-store.js';
import { someOf } from '../report.js';
import type { Decisions } from './decisions.js';
import { detailsOf, type ImportRecord, type RecordedUser } from './import-record.js';
import { describeRule } from './merge-rules.js';
import { ruleKey, type SourceAccess } from './source-access.js';
import type { AccessState } from './widening.js';

/** As the table `imported` has it. */
export const digestOf = (...what: string[]): string => sha256(JSON.stringify(what));

/**
 * Stands in for the record of an import by 0.1.0 or 0.2.0, which kept only a digest of each rule and login that it
 * saw. Where the two wikis differ now, nothing tells which has changed, so that has to be decided.
 */
export function recordFromDigests(
  digests: ReadonlySet<string>,
  others: readonly ImportRecord[],
  ours: AccessState,
  theirs: SourceAccess,
  decisions: Decisions,
): Pick<ImportRecord, 'rules' | 'users'> {
  const changedThere = decisions.has('changed-there');
  const claimed = new Set(
    others.flatMap(({ rules, users }) => [...rules.map(ruleKey), ...users.map(({ login }) => login)]),
  );
  const sawRule = (rule: Rule): boolean =>
    digests.has(digestOf('rule', rule.scope, rule.subject, String(rule.level))) &&
    !claimed.has(ruleKey(rule));
  const sawUser = ({ user: { login } }: StoredUser): boolean =>
    digests.has(digestOf('user', login)) && !claimed.has(login);
  const differences: string[] = [];

  const rules = new Map((theirs.rules ?? []).filter(sawRule).map((rule) => [ruleKey(rule), rule]));
  const listed = new Set(theirs.rules?.map(ruleKey));
  for (const rule of ours.rules.filter(sawRule)) {
    const isGone = theirs.rules !== undefined && !listed.has(ruleKey(rule));
    const isLowered = (rules.get(ruleKey(rule))?.level ?? rule.level) < rule.level;
    if (isGone || isLowered) differences.push(describeRule(rule));
    if (isGone || isLowered ? changedThere : !rules.has(ruleKey(rule))) rules.set(ruleKey(rule), rule);
  }

  const users = new Map(
    (theirs.users ?? []).filter(sawUser).map((it) => [it.user.login, recordOf(it, it.sourceLogin, null)]),
  );
  for (const here of [...ours.users.values()].filter(sawUser)) {
    const { login } = here.user;
    const there = users.get(login);
    const mine = recordOf(here, there?.sourceLogin ?? login, login);
    const hasOwnPassword = there !== undefined && there.details.hashDigest !== mine.details.hashDigest;
    const groupsOf = ({ details }: RecordedUser): string => details.groups.toSorted().join();
    if (theirs.users && !there) differences.push(`the user ${login}`);
    if (there && groupsOf(there) !== groupsOf(mine)) differences.push(`the groups of ${login}`);
    if (hasOwnPassword) differences.push(`the password of ${login}`);
    if (changedThere) users.set(login, mine);
    else if (there) users.set(login, { ...there, login, hasOwnPassword });
  }

  if (differences.length > 0) {
    decisions.ask(
      `An import by an earlier version left no record of which wiki has changed these since: ${someOf(differences)}`,
      { 'changed-there': 'make them as DokuWiki has them now', 'changed-here': 'keep them' },
    );
  }
  return {
    rules: Array.from(rules.values(), ({ scope, subject, level }) => ({
      scope,
      subject,
      level,
      isImported: true,
    })),
    users: [...users.values()],
  };
}

function recordOf(stored: StoredUser, sourceLogin: string, login: string | null): RecordedUser {
  return { sourceLogin, login, hasOwnPassword: false, details: detailsOf(stored) };
}
