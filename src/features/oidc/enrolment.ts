import type { Actor, User } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { truncate } from '../../foundation/base/text.js';
import { audit } from '../../foundation/changes/audit-log.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { ANYONE, whyUnable } from '../../identity/auth/backend.js';
import { cleanLogin } from '../../identity/auth/backends/builtin.js';
import { setMark } from '../../identity/auth/user-marks.js';
import type { Domain } from '../../wiki/domain.js';
import type { Profile } from './claims.js';
import { insertLink, readLink, type Link } from './link-table.js';
import type { OidcSettings } from './settings.js';

const NUMBERED_LOGINS = 20;

/** At a user's first sign-in: binds them to the account that has their verified mail address, or else to a new one. */
export async function enrol(
  wiki: Domain,
  settings: OidcSettings,
  actor: Actor,
  profile: Profile,
): Promise<Link> {
  const { database } = wiki;
  const { identity } = profile;
  const bind = async (transaction: Transaction, login: string, reason: string): Promise<void> => {
    await insertLink(transaction.knex, identity, login);
    transaction.state.accessEpoch++;
    await audit(transaction, actor, {
      action: 'user.link',
      target: login,
      after: { issuer: settings.issuer },
      reason,
    });
  };
  let failure: unknown;
  try {
    const owner = settings.linkByMail ? await ownerOfMail(wiki, profile) : undefined;
    if (owner)
      await database.write((transaction) => bind(transaction, owner, 'by its verified mail address'));
    else
      await addAccount(wiki, actor, profile, (transaction, login) =>
        bind(transaction, login, 'a new account'),
      );
  } catch (error) {
    // Another request may have done it at the same moment.
    failure = error;
  }
  const link = await readLink(database.reader, { identity });
  if (!link) throw failure;
  return link;
}

/** Only if one account has it, that is not bound yet, and its user did not set the address themselves. */
async function ownerOfMail(
  { backends, accounts, database }: Domain,
  { mail, isMailVerified }: Profile,
): Promise<string | undefined> {
  if (!mail || !isMailVerified || whyUnable(backends.chosen(), 'list')) return undefined;
  const owners: string[] = [];
  for (const user of await backends.list({ ...ANYONE, mail }, 0, 1000)) {
    // Unicode's folding would let a look-alike address pass for this one.
    if (lowerAscii(user.mail) !== lowerAscii(mail)) continue;
    if (!(await accounts.findAny(user.login))?.marks.includes('own-mail')) owners.push(user.login);
  }
  const [login] = owners;
  return login && owners.length === 1 && !(await readLink(database.reader, { login })) ? login : undefined;
}

function lowerAscii(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

async function addAccount(
  { accounts, backends, loginEffects, userWriter, settings }: Domain,
  actor: Actor,
  profile: Profile,
  bind: (transaction: Transaction, login: string) => Promise<void>,
): Promise<void> {
  for (const login of loginsFor(profile)) {
    const groups = [backends.cleanName(settings.defaultGroup)].filter(Boolean);
    const user: User = { login, name: profile.name ?? login, mail: profile.mail ?? '', groups };
    // Users choose their names, so a login must bring nothing along: no account, no rule and no place in `superusers`.
    if ((await accounts.findAny(login)) || (await loginEffects.of(undefined, user)).length > 0) continue;
    const mark = async (transaction: Transaction): Promise<void> => {
      for (const each of ['local', 'managed'] as const) await setMark(transaction, login, each);
      await bind(transaction, login);
    };
    if (await userWriter.add(actor, user, '', mark, backends.own)) return;
  }
  throw new Fault('userExists', 'no login is free for this user');
}

function loginsFor({ username, mail, name, identity }: Profile): string[] {
  const names = [username, mail, name].map((each = '') => cleanLogin(truncate(each.replace(/@.*/, ''), 64)));
  const wanted = names.find(Boolean) ?? 'user';
  const numbered = Array.from({ length: NUMBERED_LOGINS }, (_, at) => `${wanted}_${at + 2}`);
  return [wanted, ...numbered, `${wanted}_${identity.slice(0, 12)}`];
}
