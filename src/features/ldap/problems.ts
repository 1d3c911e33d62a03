import { FilterParser } from 'ldapts';
import { messageOf } from '../../foundation/base/fault.js';
import { fill } from './entry.js';
import type { LdapSettings } from './settings.js';

/** Why these settings, taken together, cannot work. */
export function problemWith(settings: LdapSettings): string | undefined {
  const { url, userBase, bindDn, bindPassword, groupsFrom, groupBase } = settings;
  if (url.length === 0 || !userBase) return 'it needs ldap.url and ldap.userBase';
  if (bindDn && !bindPassword) return 'ldap.bindDn needs ldap.bindPassword';
  if (groupsFrom?.includes('search') && !groupBase) return 'a search for groups needs ldap.groupBase';
  if (`${userBase}${groupBase}`.includes('%{')) return 'ldap.userBase and ldap.groupBase take no placeholder';
  for (const name of ['userFilter', 'groupFilter'] as const) {
    if (settings[name]?.includes('%{')) return `write {login} in ldap.${name}, in place of %{user}`;
    // The parser would close them by itself, perhaps in the wrong place.
    if (settings[name]?.split('(').length !== settings[name]?.split(')').length)
      return `ldap.${name} is not a filter: its parentheses do not match`;
    try {
      FilterParser.parseString(fill(settings[name] ?? 'uid=x', () => 'x'));
    } catch (error) {
      return `ldap.${name} is not a filter: ${messageOf(error)}`;
    }
  }
  return undefined;
}
