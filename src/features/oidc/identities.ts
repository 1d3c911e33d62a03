import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { isPlainName } from '../../foundation/base/text.js';
import { audit } from '../../foundation/changes/audit-log.js';
import { readStoredSettings } from '../../foundation/db/stored-settings.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { StoredSettings } from '../../foundation/settings/layers.js';
import { ADMIN_GROUP, type Account } from '../../identity/auth/backends/backends.js';
import { BuiltinBackend } from '../../identity/auth/backends/builtin.js';
import { differences, type UserFields } from '../../identity/auth/user-fields.js';
import { setMark } from '../../identity/auth/user-marks.js';
import type { Domain } from '../../wiki/domain.js';
import { isAllowed, profileOf, type Claims, type Profile } from './claims.js';
import { enrol } from './enrolment.js';
import { readLink, updateLink, type Link } from './link-table.js';
import type { Vouched } from './provider.js';
import type { OidcSettings } from './settings.js';

/** An access token that says nothing new is stored only if it is this much younger. */
const NOTED_EVERY_MS = 60_000;

export function asProvider(address = ''): Actor {
  return { proof: 'provider', scopes: [], address };
}

/** Keeps accounts in step with what the provider says of their users. */
export class Identities {
  constructor(
    private readonly wiki: Domain,
    private readonly settings: OidcSettings,
  ) {}

  /** After a sign-in or a refresh. Gives the login. */
  async signedIn({ claims, refreshToken }: Vouched, address: string): Promise<string> {
    const profile = profileOf(claims, this.settings);
    const link = await this.admit(profile, await this.linkOf(profile), address);
    await this.follow(link, profile, address, {
      areGroupsFromToken: false,
      vouchedAt: Date.now(),
      refreshToken,
    });
    return link.login;
  }

  /** The same for an access token, which may be older than the last word, and may leave claims out. */
  async presented(claims: Claims, address: string): Promise<string> {
    const profile = profileOf(claims, this.settings);
    const known = await this.linkOf(profile);
    const vouchedAt = Math.min(Number(claims.iat) * 1000, Date.now());
    if (known && vouchedAt <= known.loggedOutAt)
      throw new Fault('badCredentials', 'the user has signed out at the provider');
    if (known && vouchedAt + 1000 <= known.vouchedAt) return known.login;
    // Silence about groups neither takes away those of a sign-in, nor keeps them for longer.
    const keepsGroups = known?.groups.length && !known.areGroupsFromToken && !this.hasLapsed(known.vouchedAt);
    if (keepsGroups && !profile.groups) return known.login;
    const link = await this.admit(profile, known, address);
    await this.follow(link, profile, address, { areGroupsFromToken: true, vouchedAt });
    return link.login;
  }

  hasLapsed(vouchedAt: number): boolean {
    return vouchedAt < Date.now() - this.settings.lapseSeconds * 1000;
  }

  private linkOf({ identity }: Profile): Promise<Link | undefined> {
    return readLink(this.wiki.database.reader, { identity });
  }

  private async admit(profile: Profile, link: Link | undefined, address: string): Promise<Link> {
    if (isAllowed(profile, this.settings))
      return link ?? enrol(this.wiki, this.settings, asProvider(address), profile);
    const reason = 'this user is not among the allowed groups or mail domains';
    if (link) await this.wiki.database.write((transaction) => lapse(transaction, link.login, reason));
    throw new Fault('badCredentials', reason);
  }

  private async follow(
    link: Link,
    profile: Profile,
    address: string,
    word: Partial<Link> & Pick<Link, 'vouchedAt'>,
  ): Promise<void> {
    const { accounts, database, userWriter } = this.wiki;
    const account = await accounts.findAny(link.login);
    if (!account) throw new Fault('badCredentials', 'the account of this user no longer exists');
    const claimed = await this.groupsOf(profile);
    // A group that the account had before the provider named it is not the provider's to take away.
    const own = account.user.groups.filter((group) => !link.groups.includes(group));
    const groups = claimed.filter((group) => !own.includes(group));
    const changes = changesFor(account, profile, [...own, ...groups]);
    const store = async (transaction: Transaction): Promise<void> => {
      await updateLink(transaction.knex, link.identity, { ...word, groups });
      if (!this.hasLapsed(word.vouchedAt)) await setMark(transaction, link.login, 'lapsed', false);
    };
    const isOld =
      word.vouchedAt >= link.vouchedAt + Math.min(NOTED_EVERY_MS, this.settings.lapseSeconds * 100);
    // Without its marks, since what they keep from others is the provider's to change.
    if (Object.keys(changes).length > 0)
      await userWriter.update(asProvider(address), { ...account, marks: [] }, changes, store);
    else if (isOld || !word.areGroupsFromToken || account.marks.includes('lapsed'))
      await database.write(store);
  }

  /** As rules spell them. A group makes administrators only if the setting `superusers` means that very group. */
  private async groupsOf({ groups = [] }: Profile): Promise<string[]> {
    const { backends, access, database } = this.wiki;
    const superusers = Array.from(access.entriesOf('superusers'), (entry) => entry.toLowerCase());
    // After an import with other superusers, and beside a directory, this group is that of the wiki's own administrators.
    const { builtinSuperusers = [] } = (await readStoredSettings(database.reader)) as StoredSettings;
    const isAdminReserved = builtinSuperusers.length > 0 || !superusers.includes(`@${ADMIN_GROUP}`);
    const spelled = groups.flatMap((written) => {
      const name = backends.cleanName(written);
      if (!isPlainName(name) || name.startsWith('@') || (name === ADMIN_GROUP && isAdminReserved)) return [];
      const isLookAlike =
        superusers.includes(`@${name}`) &&
        !superusers.includes(`@${written.replace(/^\//, '').toLowerCase()}`);
      return isLookAlike ? [] : name;
    });
    return [...new Set(spelled)];
  }
}

/** An account that was here before keeps its name and mail address, and one in another program its groups too. */
function changesFor(
  { user, marks, home }: Account,
  { name, mail }: Profile,
  groups: readonly string[],
): UserFields {
  if (!(home instanceof BuiltinBackend)) return {};
  const details = marks.includes('managed') ? { name: name ?? user.name, mail: mail ?? user.mail } : {};
  const isSame = groups.length === user.groups.length && groups.every((group) => user.groups.includes(group));
  return differences(user, { ...details, ...(!isSame && { groups }) }).after;
}

/** Until the provider vouches for the user again, none of their credentials works. */
export async function lapse(transaction: Transaction, login: string, reason: string): Promise<void> {
  if (await setMark(transaction, login, 'lapsed'))
    await audit(transaction, asProvider(), { action: 'user.lapse', target: login, reason });
}
