import { z } from 'zod';
import { looseBoolean } from '../base/loose.js';
import { choice, count, fromJson, list } from './kinds.js';

export const SQL_STATEMENTS = [
  'select-user',
  'select-user-groups',
  'check-pass',
  'select-groups',
  'insert-user',
  'delete-user',
  'list-users',
  'count-users',
  'update-user-login',
  'update-user-info',
  'update-user-pass',
  'insert-group',
  'join-group',
  'leave-group',
] as const;

export type SqlStatement = (typeof SQL_STATEMENTS)[number];

const statement = z.string().trim().default('');

const sqlAuth = z.strictObject({
  dsn: z
    .string()
    .trim()
    .regex(
      /^(sqlite3?|mysql|mariadb|pgsql|postgres(ql)?):./i,
      'expected a URL, or a DSN such as mysql:host=…',
    ),
  user: z.string().default(''),
  pass: z.string().default(''),
  debug: looseBoolean.default(false),
  passcrypt: z.string().trim().toLowerCase().default('bcrypt'),
  ...(Object.fromEntries(SQL_STATEMENTS.map((name) => [name, statement])) as Record<
    SqlStatement,
    typeof statement
  >),
});

export type SqlAuthSettings = z.output<typeof sqlAuth>;

export const accountSettings = {
  adminPassword: z
    .string()
    .min(1)
    .optional()
    .describe('The password of `admin`, who is created when a wiki without users is first served.'),
  superusers: list(z.string())
    .default(['@admin'])
    .describe('Users and `@groups` who administer the wiki and whom no access rule restricts.'),
  apiUsers: list(z.string())
    .default([])
    .describe('Users and `@groups` who may use the API, besides superusers. Empty means anyone.'),
  defaultGroup: z
    .string()
    .trim()
    .default('user')
    .describe(
      'The group of a new user who is given none, and of every user of `ldap`, `sql` and single sign-on.',
    ),
  sessionSeconds: count()
    .default(14 * 86_400)
    .describe('How long the cookies of a `login` last.'),
  passwordCacheSeconds: count(3600)
    .default(60)
    .describe(
      'How long a verified password is remembered. A change made through the wiki ends this at once.',
    ),
  signInAttempts: count()
    .default(10)
    .describe('Wrong passwords for one account from one address before each further try has to wait.'),
  signInBackend: z
    .string()
    .trim()
    .toLowerCase()
    .default('builtin')
    .describe('Who checks passwords: `builtin`, `ldap`, `sql`, `external`, or a backend from a plugin.'),
  sqlAuth: z
    .preprocess((value: z.input<typeof sqlAuth> | string) => fromJson(value), sqlAuth)
    .optional()
    .describe('The connection and statements of the `sql` backend.'),
  externalAuthCommand: list(z.string())
    .default([])
    .describe('The program of the `external` backend, followed by its arguments.'),
  externalAuthSeconds: count(600).default(10).describe('How long that program may take.'),
  externalAuthProcesses: count(100).default(4).describe('How many copies of it may run at once.'),
  oauthBodyHash: choice(['auto', 'required', 'optional'])
    .default('auto')
    .describe(
      'Whether signed bodies need `oauth_body_hash`. `auto`: unless the public URL is HTTPS or loopback.',
    ),
  oauthTokenSeconds: count()
    .default(365 * 86_400)
    .describe('How long an application keeps the access that a user has given it.'),
};
