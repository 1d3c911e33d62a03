import type { Knex } from 'knex';
import type { User } from '../../foundation/base/actor.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { insertRows } from '../../foundation/db/bulk.js';
import type { Rule } from '../../identity/access/rule.js';
import type { StoredUser } from '../../identity/auth/user-store.js';

export interface RecordedRule extends Rule {
  /** False if the wiki had a rule for that scope and subject, and kept it. */
  readonly isImported: boolean;
}

/** As DokuWiki had them, with names in this wiki's spelling. */
interface Details extends User {
  readonly hashDigest: string;
}

export interface RecordedUser {
  readonly sourceLogin: string;
  /** The account that the import made, under its present name. Null if there is none. */
  readonly login: string | null;
  /** Whether a password was set here. The hash cannot tell, since signing in replaces a weak one. */
  readonly hasOwnPassword: boolean;
  readonly details: Details;
}

/** A DokuWiki as its last import found it. Comparing both wikis with this shows which of them has changed. */
export interface ImportRecord {
  readonly source: number;
  readonly folder: string;
  readonly sample: readonly string[];
  readonly rules: readonly RecordedRule[];
  readonly users: readonly RecordedUser[];
}

interface SourceRow {
  source: number;
  folder: string;
  sample: string;
  rules: string;
}

interface UserRow {
  source: number;
  source_login: string;
  login: string | null;
  has_own_password: number;
  details: string;
}

export function detailsOf({ user, passwordHash }: StoredUser): Details {
  return { ...user, hashDigest: sha256(passwordHash) };
}

export async function readRecords(knex: Knex): Promise<ImportRecord[]> {
  const users = await knex<UserRow>('import_users').orderBy('source_login');
  return (await knex<SourceRow>('import_sources').orderBy('source')).map((row) => ({
    ...row,
    sample: JSON.parse(row.sample) as string[],
    rules: JSON.parse(row.rules) as RecordedRule[],
    users: users
      .filter(({ source }) => source === row.source)
      .map((user) => ({
        sourceLogin: user.source_login,
        login: user.login,
        hasOwnPassword: user.has_own_password === 1,
        details: JSON.parse(user.details) as Details,
      })),
  }));
}

export async function storeRecord(knex: Knex, record: ImportRecord): Promise<void> {
  const { source, folder, sample, rules, users } = record;
  const row = { source, folder, sample: JSON.stringify(sample), rules: JSON.stringify(rules) };
  await insertRows(knex, 'import_sources', [row], { key: ['source'] });
  await knex('import_users').where({ source }).delete();
  await insertRows(
    knex,
    'import_users',
    users.map(({ sourceLogin, login, hasOwnPassword, details }) => ({
      source,
      source_login: sourceLogin,
      login,
      has_own_password: Number(hasOwnPassword),
      details: JSON.stringify(details),
    })),
  );
}
