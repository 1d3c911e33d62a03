import { isStruct, type Struct } from '../../foundation/base/loose.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { Fault } from '../../foundation/base/fault.js';
import { isPlainName } from '../../foundation/base/text.js';
import { isMailAddress } from '../../identity/auth/user-fields.js';
import type { OidcSettings } from './settings.js';

export type Claims = Struct;

/** A session's reference, if the provider did not name its own session. */
export const NO_SID = 'provider';

/** What the provider says of a user. A member is undefined if it says nothing usable. */
export interface Profile {
  /** A digest of the issuer and the subject, which alone never change. */
  readonly identity: string;
  readonly username: string | undefined;
  readonly name: string | undefined;
  readonly mail: string | undefined;
  readonly isMailVerified: boolean;
  /** As the provider spells them. */
  readonly groups: readonly string[] | undefined;
}

/** A name with dots is a path, unless a claim has that very name. */
export function claimAt(claims: Claims, name: string): unknown {
  return (
    claims[name] ??
    name.split('.').reduce<unknown>((value, key) => (isStruct(value) ? value[key] : undefined), claims)
  );
}

export function identityOf({ iss, sub }: Claims): string {
  if (typeof sub !== 'string' || !sub) throw new Fault('badCredentials', 'the provider names no subject');
  return sha256(JSON.stringify([iss, sub]));
}

export function profileOf(claims: Claims, { groupsClaim }: OidcSettings): Profile {
  const text = (value: unknown): string | undefined =>
    typeof value === 'string' && isPlainName(value) ? value.trim() : undefined;
  const [mail, groups] = [text(claims.email), claimAt(claims, groupsClaim) ?? undefined];
  return {
    identity: identityOf(claims),
    username: text(claims.preferred_username),
    name: text(claims.name),
    mail: mail && isMailAddress(mail) ? mail : undefined,
    isMailVerified: claims.email_verified === true || claims.email_verified === 'true',
    groups: groups === undefined ? undefined : [groups].flat().flatMap((group) => text(group) ?? []),
  };
}

/** Whether `allowedGroups` and `allowedDomains` let this user in. */
export function isAllowed(
  { groups = [], mail = '', isMailVerified }: Profile,
  settings: OidcSettings,
): boolean {
  const { allowedGroups, allowedDomains } = settings;
  const isAt = (domain: string): boolean =>
    isMailVerified && mail.toLowerCase().endsWith(`@${domain.replace(/^@/, '').toLowerCase()}`);
  const isInGroup = allowedGroups.length === 0 || allowedGroups.some((group) => groups.includes(group));
  return isInGroup && (allowedDomains.length === 0 || allowedDomains.some(isAt));
}
