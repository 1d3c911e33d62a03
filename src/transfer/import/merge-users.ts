import { isDeepStrictEqual } from 'node:util';
import { schemeOf } from '../../identity/auth/passwords/password-hasher.js';
import type { StoredUser } from '../../identity/auth/user-store.js';
import type { Report } from '../report.js';
import { detailsOf, type RecordedUser } from './import-record.js';
import type { SourceUser } from './source-access.js';

interface MergedUsers {
  /** An account that has not changed is the same object. */
  readonly users: ReadonlyMap<string, StoredUser>;
  readonly recorded: readonly RecordedUser[];
  readonly removed: readonly string[];
}

/** Applies what has changed in DokuWiki since `earlier`, except to what has been changed here. */
export function mergeUsers(
  ours: ReadonlyMap<string, StoredUser>,
  theirs: readonly SourceUser[] | undefined,
  earlier: readonly RecordedUser[],
  report: Report,
): MergedUsers {
  if (!theirs) {
    if (earlier.length > 0) report.skipped('users.auth.php', 'it was not found, so no user is withdrawn');
    return { users: ours, recorded: earlier, removed: [] };
  }
  const users = new Map(ours);
  const removed: string[] = [];
  const listed = new Set(theirs.map(({ sourceLogin }) => sourceLogin));
  for (const record of earlier) {
    const here = users.get(record.login ?? '')?.user;
    if (!here || listed.has(record.sourceLogin)) continue;
    if (record.hasOwnPassword || here.groups.some((group) => !record.details.groups.includes(group))) {
      report.skipped(`the user ${here.login}`, 'is gone from DokuWiki, but got a password or a group here');
    } else {
      users.delete(here.login);
      removed.push(here.login);
      report.withdrawn(`the user ${here.login}`);
    }
  }

  const records = new Map(earlier.map((record) => [record.sourceLogin, record]));
  const recorded = theirs.map((there): RecordedUser => {
    const {
      sourceLogin,
      user: { login },
    } = there;
    const [record, details] = [records.get(sourceLogin), detailsOf(there)];
    if (!record) {
      const isTaken = users.has(login);
      if (isTaken)
        report.skipped(`the user ${login}`, 'exists here already, and keeps their password and groups');
      else take(there, undefined);
      return { sourceLogin, login: isTaken ? null : login, hasOwnPassword: false, details };
    }
    const here = users.get(record.login ?? '');
    if (here) take(updated(here, there, record, report), here);
    return { ...record, details };
  });
  return { users, recorded, removed };

  function take(next: StoredUser, here: StoredUser | undefined): void {
    if (isDeepStrictEqual(next, here)) return;
    if (next.passwordHash !== here?.passwordHash && !schemeOf(next.passwordHash))
      report.repaired(`the user ${next.user.login}`, 'has a hash of no known kind, and needs a new password');
    users.set(next.user.login, next);
    report.counts.users++;
  }
}

function updated(here: StoredUser, there: StoredUser, record: RecordedUser, report: Report): StoredUser {
  const { login, groups } = here.user;
  const [then, now] = [record.details, detailsOf(there)];
  const left = groups.filter((group) => then.groups.includes(group) && !now.groups.includes(group));
  const joined = now.groups.filter((group) => !then.groups.includes(group) && !groups.includes(group));
  for (const group of left) report.withdrawn(`the membership of ${login} in @${group}`);

  const isReplaced = then.hashDigest !== now.hashDigest;
  if (isReplaced && record.hasOwnPassword)
    report.skipped(`the new password of ${login}`, 'they keep the one that was set here');
  else if (isReplaced) report.withdrawn(`the old password of ${login}`);

  const latest = (field: 'name' | 'mail'): string =>
    (here.user[field] === then[field] ? now : here.user)[field];
  return {
    user: {
      login,
      name: latest('name'),
      mail: latest('mail'),
      groups: [...groups.filter((group) => !left.includes(group)), ...joined],
    },
    passwordHash: (isReplaced && !record.hasOwnPassword ? there : here).passwordHash,
  };
}
