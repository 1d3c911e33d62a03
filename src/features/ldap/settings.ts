import { z } from 'zod';
import { looseBoolean } from '../../foundation/base/loose.js';
import { choice, count, group, list, secretText } from '../../foundation/settings/kinds.js';

const text = z.string().trim();
const attribute = text.regex(/^[a-z][\w-]*$/i, 'expected the name of an attribute');
const scope = choice(['sub', 'one', 'base']).default('sub');

const url = z
  .url({ protocol: /^ldaps?$/, hostname: /./, error: 'expected ldap://HOST or ldaps://HOST' })
  .refine((given) => /^\w+:\/\/[^/@?]+\/?$/.test(given), 'expected only a host and a port');

/** All may be left out, so that what is stated can add to what was imported. docs/directory.md describes each. */
export const ldapSettings = group({
  url: list(url).default([]),
  tls: choice(['auto', 'required', 'off']).default('auto'),
  caFile: text.optional(),
  timeoutSeconds: count(600).default(5),
  bindDn: text.default(''),
  bindPassword: secretText.default(''),
  activeDirectory: looseBoolean.default(false),
  userBase: text.default(''),
  userScope: scope,
  userFilter: text.includes('{login}', 'expected a filter with {login} in it').optional(),
  loginAttribute: attribute.optional(),
  nameAttribute: attribute.optional(),
  mailAttribute: attribute.default('mail'),
  groupsFrom: list(choice(['search', 'memberof'])).optional(),
  groupBase: text.default(''),
  groupScope: scope,
  groupFilter: text.default('(|(member={dn})(uniqueMember={dn})(memberUid={login}))'),
  groupAttribute: attribute.default('cn'),
  nestedGroups: looseBoolean.default(true),
});

export type LdapSettings = z.output<typeof ldapSettings>;
export type LdapInput = Exclude<z.input<typeof ldapSettings>, string>;
