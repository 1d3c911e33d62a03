import { quote } from '../../foundation/base/fault.js';
import { subjectsOf } from '../../identity/access/policy.js';
import type { Rule } from '../../identity/access/rule.js';
import type { StoredUser } from '../../identity/auth/user-store.js';
import type { Domain } from '../../wiki/domain.js';
import { parseRuleLine, parseUserLine, withoutComment } from '../dokuwiki/auth-files.js';
import { linesOf } from '../dokuwiki/old-text.js';
import type { Report } from '../report.js';
import { isOn } from './conf-settings.js';
import type { Decisions } from './decisions.js';
import type { Installation } from './installation.js';
import { mapNames, spelledBy } from './name-map.js';

export interface SourceUser extends StoredUser {
  /** The login in DokuWiki. It identifies the user, since a cleaned login can pass to someone else later. */
  readonly sourceLogin: string;
}

/** Who may do what in a DokuWiki, with names as they are spelled here. Undefined where its files do not tell. */
export interface SourceAccess {
  readonly rules: readonly Rule[] | undefined;
  readonly users: readonly SourceUser[] | undefined;
  readonly superusers: readonly string[] | undefined;
}

/** The default of `superusers`. */
export const ADMINS = '@admin';

export const ruleKey = ({ scope, subject }: Rule): string => `${scope} ${subject}`;

export function readSourceAccess(
  wiki: Domain,
  source: Installation,
  decisions: Decisions,
  report: Report,
): SourceAccess {
  const rules = rulesOf(source, wiki, report);
  const users = usersOf(source, decisions, report);
  const superusers = source.conf.size > 0 ? [source.settings.superusers ?? []].flat() : undefined;
  const clean = (name: string): string => wiki.backends.cleanName(name);
  const wouldBePromoted = ({ user }: StoredUser): boolean =>
    user.groups.some((group) => `@${clean(group)}` === ADMINS) &&
    !['@ALL', ADMINS, ...subjectsOf(user)].some((subject) => superusers?.includes(subject) ?? true);
  const names = (users ?? []).flatMap(({ user }) => [user.login, ...user.groups.map((group) => `@${group}`)]);
  // DokuWiki ignores the case of a directory's names too, so two spellings are one name.
  const rename = wiki.backends.chosen().isDirectory
    ? (name: string) => spelledBy(clean, name)
    : mapNames(
        [...names, ...(superusers ?? []), ...(rules ?? []).map(({ subject }) => subject)],
        clean,
        report,
        // The group is renamed, because changing `superusers` would not reach a server that is running.
        users?.some(wouldBePromoted) ? [ADMINS] : [],
      );
  return {
    rules: rules && strongestOf(rules.map((rule) => ({ ...rule, subject: rename(rule.subject) }))),
    users: users?.map(({ user, passwordHash }) => {
      const groups = user.groups.map((group) => rename(`@${group}`).slice(1));
      return {
        user: { ...user, login: rename(user.login), groups: [...new Set(groups)] },
        passwordHash,
        sourceLogin: user.login,
      };
    }),
    superusers: superusers?.map(rename),
  };
}

function rulesOf({ rules, conf }: Installation, wiki: Domain, report: Report): Rule[] | undefined {
  if (rules !== undefined) return parseRules(rules, wiki);
  if (!isOn(conf, 'useacl')) {
    report.skipped('acl.auth.php', "it was not found, so this wiki's own rules apply to the imported pages");
    return undefined;
  }
  report.repaired('acl.auth.php', 'it was not found, so only superusers have access, as in DokuWiki');
  return [{ scope: '*', subject: '@ALL', level: 0 }];
}

function usersOf(source: Installation, decisions: Decisions, report: Report): StoredUser[] | undefined {
  const { users, conf } = source;
  const isPlain = !conf.has('authtype') || /^(auth)?plain$/.test(conf.get('authtype') ?? '');
  const hasSignIn = !conf.has('useacl') || isOn(conf, 'useacl');
  if (!isPlain && !source.settings.signInBackend)
    report.skipped('the setting authtype', 'choose a backend with signInBackend');
  if ((isPlain && hasSignIn) || decisions.has('users-file'))
    return users === undefined ? undefined : parseUsers(users, report);
  if (users !== undefined) {
    report.skipped(
      'users.auth.php',
      `${isPlain ? 'useacl is off' : 'authtype is not authplain'}, so its accounts may be long dead; --accept users-file brings them`,
    );
  }
  return [];
}

function parseRules(text: string, { settings }: Domain): Rule[] {
  const rules: Rule[] = [];
  for (const [at, line] of linesOf(text).map(withoutComment).entries()) {
    if (!line) continue;
    const rule = parseRuleLine(line, settings);
    if (!rule) {
      throw new Error(
        `line ${at + 1} of acl.auth.php is not "scope user level": ${quote(line)}. Nothing was imported, since leaving a rule out could open private pages`,
      );
    }
    rules.push(rule);
  }
  return rules;
}

/** Of several rules for one scope and subject, DokuWiki applies the highest. */
function strongestOf(all: readonly Rule[]): Rule[] {
  const rules = new Map<string, Rule>();
  for (const rule of all) {
    const key = ruleKey(rule);
    if (rule.level >= (rules.get(key)?.level ?? 0)) rules.set(key, rule);
  }
  return [...rules.values()];
}

function parseUsers(text: string, report: Report): StoredUser[] {
  const users = new Map<string, StoredUser>();
  for (const [at, line] of linesOf(text).map(withoutComment).entries()) {
    const stored = line ? parseUserLine(line) : undefined;
    if (stored && users.has(stored.user.login))
      report.repaired(`the user ${stored.user.login}`, 'is listed twice; the later line counts');
    if (stored) users.set(stored.user.login, stored);
    else if (line)
      report.skipped(`line ${at + 1} of users.auth.php`, 'it is not "login:hash:name:mail:groups"');
  }
  return [...users.values()];
}
