import { LOCAL_OPERATOR } from '../../foundation/base/actor.js';
import { audit, type AuditEntry } from '../../foundation/changes/audit-log.js';
import { insertRows } from '../../foundation/db/bulk.js';
import { readState } from '../../foundation/db/state.js';
import { storeSettings } from '../../foundation/db/stored-settings.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { SettingsInput } from '../../foundation/settings/settings.js';
import { changeRules } from '../../identity/access/rule-table.js';
import { differences } from '../../identity/auth/user-fields.js';
import { endSessions } from '../../identity/auth/user-references.js';
import { deleteUser, insertUser } from '../../identity/auth/user-store.js';
import type { Domain } from '../../wiki/domain.js';
import type { Report } from '../report.js';
import { planAccess, RULES_IMPORTED, type AccessPlan } from './access-plan.js';
import { askAboutAccess } from './access-questions.js';
import { askAboutSettings } from './conf-settings.js';
import { Decisions, type Answer } from './decisions.js';
import { storeRecord } from './import-record.js';
import type { Installation } from './installation.js';
import type { Inventory } from './inventory.js';
import { Provenance } from './provenance.js';
import { readSourceAccess, type SourceAccess } from './source-access.js';

export interface ConfigurationOptions {
  readonly dryRun?: boolean | undefined;
  readonly accept?: readonly Answer[] | undefined;
  /** The settings from flags, variables and the file. */
  readonly stated?: SettingsInput;
}

const MOST_ATTEMPTS = 10;

/** Brings in settings, rules and users in one transaction, before any page that the rules must protect. */
export async function importConfiguration(
  wiki: Domain,
  source: Installation,
  inventory: Inventory,
  report: Report,
  { dryRun, accept = [], stated = {} }: ConfigurationOptions,
): Promise<void> {
  const { database } = wiki;
  const decisions = new Decisions(accept);
  const theirs = readSourceAccess(wiki, source, decisions, report);
  const provenance = new Provenance(database.reader, inventory, source.data);
  const parts = { wiki, theirs, provenance, imported: source.settings, stated };
  askAboutSettings(source, stated, decisions);

  // Planning reads every id, so it does without the write lock.
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const { accessEpoch } = await readState(database.reader);
    const plan = await planAccess(parts, decisions);
    await askAboutAccess(plan, parts, source.conf, decisions);
    decisions.requireAll();
    const storeIfCurrent = async (transaction: Transaction): Promise<boolean> => {
      if (transaction.state.accessEpoch !== accessEpoch) return false;
      await audit(transaction, LOCAL_OPERATOR, importEntry(source.data, plan));
      await store(wiki, transaction, plan, theirs);
      return true;
    };
    if (dryRun || (await database.write(storeIfCurrent))) return report.add(plan.report);
  }
  throw new Error("Nothing was imported, since this wiki's users or rules kept changing; try again");
}

async function store(
  wiki: Domain,
  transaction: Transaction,
  plan: AccessPlan,
  theirs: SourceAccess,
): Promise<void> {
  const { knex, state } = transaction;
  await knex('stored_settings').delete();
  await storeSettings(knex, plan.storedSettings);
  await storeUsers(wiki, transaction, plan);
  await storeRules(transaction, plan);
  if (theirs.rules ?? theirs.users) await storeRecord(knex, plan.record);
  if (theirs.rules) await insertRows(knex, 'imported', [{ digest: RULES_IMPORTED }], { key: ['digest'] });
  state.accessEpoch++;
}

async function storeUsers(
  { userReferences }: Domain,
  transaction: Transaction,
  { before, after, removedUsers }: AccessPlan,
): Promise<void> {
  const { knex } = transaction;
  const entries: AuditEntry[] = [];
  for (const login of removedUsers) {
    await deleteUser(knex, login);
    await userReferences.forget(transaction, LOCAL_OPERATOR, login);
    entries.push({ action: 'user.remove', target: login, before: before.users.get(login)?.user });
  }
  for (const [login, next] of after.users) {
    const last = before.users.get(login);
    if (next === last) continue;
    if (last) {
      const passwordChanged = last.passwordHash !== next.passwordHash || undefined;
      if (passwordChanged) await endSessions(transaction, login);
      await deleteUser(knex, login);
      const change = differences(last.user, next.user);
      entries.push({
        action: 'user.update',
        target: login,
        ...change,
        after: { ...change.after, passwordChanged },
      });
    } else {
      entries.push({ action: 'user.add', target: login, after: next.user });
    }
    await insertUser(knex, next);
  }
  await audit(transaction, LOCAL_OPERATOR, entries);
}

async function storeRules(transaction: Transaction, { before, after }: AccessPlan): Promise<void> {
  await changeRules(transaction, LOCAL_OPERATOR, { remove: before.rules, set: after.rules });
}

/** Of the settings it names only those that decide who gets in. Others may hold a secret. */
function importEntry(folder: string, plan: AccessPlan): AuditEntry {
  const [before, after] = [plan.before, plan.after].map(({ settings }) => ({
    superusers: [...new Set(settings.superusers)],
    signInBackend: settings.signInBackend,
  }));
  return { action: 'import', target: folder, before, after };
}
