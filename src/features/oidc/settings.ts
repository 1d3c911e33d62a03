import { z } from 'zod';
import { isLoopback } from '../../foundation/base/hosts.js';
import { looseBoolean } from '../../foundation/base/loose.js';
import { choice, count, group, list, secretText } from '../../foundation/settings/kinds.js';

const text = z.string().trim().min(1);

const issuer = z
  .url({ protocol: /^https?$/, abort: true, error: 'expected a URL that starts with https://' })
  .refine(
    (url) => url.startsWith('https:') || isLoopback(new URL(url)),
    'expected https://, except on this machine',
  )
  .transform((url) => url.replace(/\/\.well-known\/openid-configuration$/, ''));

/** docs/single-sign-on.md describes each. */
export const oidcSettings = group({
  issuer,
  clientId: secretText.min(1),
  clientSecret: secretText.optional(),
  clientAuth: choice(['basic', 'post']).optional(),
  scopes: list(text).optional(),
  groupsClaim: text.default('groups'),
  audience: text.optional(),
  allowedGroups: list(text).default([]),
  allowedDomains: list(text).default([]),
  linkByMail: looseBoolean.default(true),
  lapseSeconds: count().default(7 * 86_400),
  label: text.default('Use single sign-on'),
}).refine(
  ({ issuer, allowedDomains }) =>
    URL.parse(issuer)?.host !== 'accounts.google.com' || allowedDomains.length > 0,
  'anyone can have an account at this provider, so it needs allowedDomains',
);

export type OidcSettings = z.output<typeof oidcSettings>;
