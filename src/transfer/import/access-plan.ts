import { readStoredSettings } from '../../foundation/db/stored-settings.js';
import { inEffect, withEarlierImports, type StoredSettings } from '../../foundation/settings/layers.js';
import { parseSettings, type Settings, type SettingsInput } from '../../foundation/settings/settings.js';
import { subjectsOf } from '../../identity/access/policy.js';
import { RuleStore } from '../../identity/access/rule-store.js';
import { readUsers, type StoredUser } from '../../identity/auth/user-store.js';
import type { Domain } from '../../wiki/domain.js';
import { Report } from '../report.js';
import type { Decisions } from './decisions.js';
import { readRecords, type ImportRecord } from './import-record.js';
import { mergeRules } from './merge-rules.js';
import { mergeUsers } from './merge-users.js';
import type { Provenance } from './provenance.js';
import { ADMINS, ruleKey, type SourceAccess } from './source-access.js';
import { digestOf, recordFromDigests } from './unrecorded-imports.js';
import type { AccessState } from './widening.js';

/** What a new wiki starts with, and an imported one must not keep beside its own. */
const INITIAL_RULES = ['* @ALL 0', '* @user 8'];

/** In the table `imported` once any import has brought rules. */
export const RULES_IMPORTED = digestOf('rules');

export interface PlanParts {
  readonly wiki: Domain;
  readonly theirs: SourceAccess;
  readonly provenance: Provenance;
  readonly imported: SettingsInput;
  /** They beat the imported ones. */
  readonly stated: SettingsInput;
}

/** What an import would make of the wiki's rules, users and settings. */
export interface AccessPlan {
  readonly before: AccessState;
  readonly after: AccessState;
  readonly removedUsers: readonly string[];
  readonly storedSettings: StoredSettings;
  readonly record: ImportRecord;
  /** Whether an earlier import of this DokuWiki is on record. */
  readonly hasRecord: boolean;
  readonly report: Report;
}

export async function planAccess(parts: PlanParts, decisions: Decisions): Promise<AccessPlan> {
  const { wiki, theirs, provenance } = parts;
  const { reader } = wiki.database;
  const report = new Report();
  const stored = await readStoredSettings(reader);
  const before = {
    rules: await new RuleStore(wiki.database).list(),
    users: new Map((await readUsers(reader)).map((each) => [each.user.login, each])),
    settings: settingsWith(stored, parts),
  };
  const records = await readRecords(reader);
  const digests = new Set(await reader('imported').pluck<string[]>('digest'));
  const found = await provenance.recordAmong(records);
  if (!found && records.length > 0)
    report.remark('this DokuWiki', 'it shares few pages with any imported before, so it counts as another');
  const earlier = found ?? recordFromDigests(digests, records, before, theirs, decisions);

  const { users, recorded, removed } = mergeUsers(before.users, theirs.users, earlier.users, report);
  // A removed user's rules are dropped from the record too, so that they are imported again if the user returns.
  const gone = earlier.users.flatMap(({ login, details }) =>
    removed.includes(login ?? '') ? details.login : [],
  );
  const earlierRules = earlier.rules.filter(({ subject }) => !gone.includes(subject));
  const listed = new Set(theirs.users?.map(({ user }) => user.login));
  const theirRules = theirs.rules?.filter(({ subject }) => !gone.includes(subject) || listed.has(subject));
  const replaced = theirs.rules && !digests.has(RULES_IMPORTED) ? INITIAL_RULES : [];
  const ours = before.rules.filter(
    (rule) => !removed.includes(rule.subject) && !replaced.includes(`${ruleKey(rule)} ${rule.level}`),
  );
  const merged = theirRules
    ? mergeRules(
        ours,
        { rules: theirRules, users: recorded },
        { rules: earlierRules, users: earlier.users },
        report,
      )
    : { rules: ours, recorded: earlierRules };

  const storedSettings = withEarlierImports(stored, parts.imported);
  if (theirs.superusers?.length) storedSettings.superusers = theirs.superusers;
  else if (theirs.superusers && (found || records.length === 0)) delete storedSettings.superusers;
  const theirUsers = [...users.values()].filter(({ user }) => listed.has(user.login));
  storedSettings.builtinSuperusers = keepsAdmins(stored, storedSettings, theirUsers, parts) ? [ADMINS] : [];
  return {
    before,
    after: { rules: merged.rules, users, settings: settingsWith(storedSettings, parts) },
    removedUsers: removed,
    storedSettings,
    record: {
      source: found?.source ?? records.length + 1,
      ...(await provenance.marks()),
      rules: merged.recorded,
      users: recorded,
    },
    hasRecord: found !== undefined,
    report,
  };
}

/** The group of the `admin` that `serve` creates goes on administering, unless that would promote one of their users. */
function keepsAdmins(
  before: StoredSettings,
  { superusers: imported }: StoredSettings,
  theirUsers: readonly StoredUser[],
  { wiki }: PlanParts,
): boolean {
  const [then = [], now = []] = [before, { superusers: imported }].map(
    (stored) => settingsWith(stored, { wiki, stated: {} }).superusers,
  );
  const members = theirUsers
    .map(({ user }) => subjectsOf(user))
    .filter((subjects) => subjects.includes(ADMINS));
  const areSuperusers = members.every((subjects) => subjects.some((subject) => now.includes(subject)));
  return then.includes(ADMINS) && !now.includes(ADMINS) && areSuperusers;
}

function settingsWith(
  stored: StoredSettings,
  { wiki, stated }: Pick<PlanParts, 'wiki' | 'stated'>,
): Settings {
  const settings = parseSettings(inEffect(stored, stated));
  const spelled = (entry: string): string[] => [
    entry,
    entry.trim().replace(/(?<=^@?)[^@].*/s, (name) => wiki.backends.cleanName(name)),
  ];
  return {
    ...settings,
    superusers: settings.superusers.flatMap(spelled),
    apiUsers: settings.apiUsers.flatMap(spelled),
  };
}
