import type { Knex } from 'knex';
import { parseScopes, type Scope } from '../../foundation/base/actor.js';
import { randomSecret, sha256 } from '../../foundation/base/secrets.js';
import { audit, type AuditEntry, type Author } from '../../foundation/changes/audit-log.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';

const TOKEN_BYTES = 24;
/** No other session has a name. */
const LINK_SESSION_NAME = 'signed links';

/** `code` and `refresh` are OAuth 2.1's, and `password` is a link to choose one. None of those three signs anyone in. */
export type TokenKind = 'session' | 'bearer' | 'oauth' | 'code' | 'refresh' | 'password';

/** The actions for the start and the end of each kind. */
const AUDITED: Partial<Record<TokenKind, readonly [AuditEntry['action'], AuditEntry['action']]>> = {
  session: ['login', 'session.end'],
  bearer: ['token.create', 'token.revoke'],
  oauth: ['grant.add', 'grant.revoke'],
  refresh: ['grant.add', 'grant.revoke'],
};

export interface NewToken {
  readonly kind: TokenKind;
  readonly login: string;
  readonly name: string;
  readonly scopes: readonly Scope[];
  readonly expiresAt?: number | undefined;
  /** The token that made this one, and with which it is revoked. */
  readonly parentId?: string | undefined;
  /** The OAuth application that has it. */
  readonly consumerKey?: string | undefined;
  /** What else belongs to its kind, such as the secret of an OAuth 1.0a token. */
  readonly secret?: string | undefined;
  /** Where a session was started. */
  readonly address?: string | undefined;
}

export interface Token extends NewToken {
  readonly id: string;
  readonly createdAt: number;
}

/** A token with the key for what is signed in its name. Only the database and the token's holder can know the key. */
export interface SigningToken {
  readonly token: Token;
  readonly key: string;
}

export interface IssuedToken {
  readonly id: string;
  readonly token: string;
}

interface TokenRow {
  token_id: string;
  digest: string;
  kind: TokenKind;
  login: string;
  name: string;
  scopes: string;
  created_at: number;
  expires_at: number | null;
  parent_id: string | null;
  consumer_key: string | null;
  secret: string | null;
  address: string | null;
}

/** Every kind of token. It checks no permission. */
export class TokenStore {
  private readonly byDigest: AccessCache<Token | undefined>;
  private readonly signers: AccessCache<SigningToken | undefined>;

  constructor(
    private readonly database: Database,
    freshness: Freshness,
  ) {
    this.byDigest = new AccessCache(freshness, { max: 10_000 });
    this.signers = new AccessCache(freshness, { max: 10_000 });
  }

  /** Expired ones too, until they are swept away. */
  async find(kind: TokenKind, token: string): Promise<Token | undefined> {
    const digest = sha256(token);
    const found = await this.byDigest.get(digest, async () => (await this.select({ digest }))[0]);
    return found?.kind === kind ? found : undefined;
  }

  /** Those still in force, oldest first. */
  async list(where: { login?: string; token_id?: string }): Promise<Token[]> {
    return (await this.select(where)).filter((token) => !isExpired(token));
  }

  /** Expired ones too. */
  signer(id: string): Promise<SigningToken | undefined> {
    return this.signers.get(`token ${id}`, () => selectSigner(this.database.reader, { token_id: id }));
  }

  /** A session for signing the links of a user without a token. Nobody has its secret, and a password change ends it. */
  async standIn(login: string): Promise<SigningToken> {
    const own = { kind: 'session', login, name: LINK_SESSION_NAME } as const;
    const known = await this.signers.get(`user ${login}`, () => selectSigner(this.database.reader, own));
    if (known) return known;
    await this.database.write(async ({ knex }) => {
      if (!(await selectSigner(knex, own))) await insertToken(knex, { ...own, scopes: ['read'] });
    });
    return this.standIn(login);
  }

  add(author: Author, token: NewToken): Promise<IssuedToken> {
    return this.database.write((transaction) => issueToken(transaction, author, token));
  }

  revoke(author: Author, ids: readonly string[]): Promise<void> {
    return this.database.write((transaction) => revokeTokens(transaction, author, ids));
  }

  /** Revokes an application's tokens for one user, and any consent that it has not yet exchanged for a token. */
  revokeGrant(author: Author, login: string, consumerKey: string): Promise<void> {
    return this.database.write((transaction) =>
      revokeGrants(transaction, author, { login, consumer_key: consumerKey }),
    );
  }

  async removeExpired(): Promise<void> {
    await this.database.writer('tokens').where('expires_at', '<', Date.now()).delete();
  }

  private select(where: Partial<TokenRow>): Promise<Token[]> {
    return readTokens(this.database.reader, where);
  }
}

/** Oldest first, and expired ones too. */
export async function readTokens(knex: Knex, where: Partial<TokenRow>): Promise<Token[]> {
  return (await knex<TokenRow>('tokens').where(where).orderBy(['created_at', 'token_id'])).map(tokenOf);
}

function tokenOf(row: TokenRow): Token {
  return {
    id: row.token_id,
    kind: row.kind,
    login: row.login,
    name: row.name,
    scopes: parseScopes(row.scopes),
    createdAt: row.created_at,
    expiresAt: row.expires_at ?? undefined,
    parentId: row.parent_id ?? undefined,
    consumerKey: row.consumer_key ?? undefined,
    secret: row.secret ?? undefined,
    address: row.address ?? undefined,
  };
}

async function selectSigner(knex: Knex, where: Partial<TokenRow>): Promise<SigningToken | undefined> {
  const row = await knex<TokenRow>('tokens').where(where).first();
  // An OAuth token travels in the clear, so its digest alone is no secret.
  return row && { token: tokenOf(row), key: row.digest + (row.secret ?? '') };
}

export function isExpired({ expiresAt }: NewToken): boolean {
  return expiresAt !== undefined && expiresAt <= Date.now();
}

export function looksLikeToken(text: string): boolean {
  return text.length === 2 * TOKEN_BYTES && /^[\da-f]+$/.test(text);
}

export async function insertToken(knex: Knex, given: NewToken): Promise<IssuedToken> {
  const issued = { id: randomSecret(8), token: randomSecret(TOKEN_BYTES) };
  await knex<TokenRow>('tokens').insert({
    token_id: issued.id,
    digest: sha256(issued.token),
    kind: given.kind,
    login: given.login,
    name: given.name,
    scopes: given.scopes.join(' '),
    created_at: Date.now(),
    expires_at: given.expiresAt ?? null,
    parent_id: given.parentId ?? null,
    consumer_key: given.consumerKey ?? null,
    secret: given.secret ?? null,
    address: given.address ?? null,
  });
  return issued;
}

/** `insertToken`, with its entry in the audit log. */
export async function issueToken(
  transaction: Transaction,
  author: Author,
  given: NewToken,
): Promise<IssuedToken> {
  const issued = await insertToken(transaction.knex, given);
  const action = AUDITED[given.kind]?.[0];
  const after = factsOf({ ...given, id: issued.id });
  await audit(transaction, author, action ? { action, target: given.login, after } : []);
  return issued;
}

/** Without a login, those of every user. */
export async function revokeGrants(
  transaction: Transaction,
  author: Author,
  where: { consumer_key: string; login?: string },
): Promise<void> {
  await transaction.knex('oauth_requests').where(where).delete();
  await revokeWhere(transaction, author, where);
}

export async function revokeWhere(
  transaction: Transaction,
  author: Author,
  where: Partial<TokenRow>,
): Promise<void> {
  await revokeTokens(
    transaction,
    author,
    await transaction.knex('tokens').where(where).pluck<string[]>('token_id'),
  );
}

/** With every token made from them. */
export async function revokeTokens(
  transaction: Transaction,
  author: Author,
  roots: readonly string[],
): Promise<void> {
  const { knex, state } = transaction;
  const among = (column: string, ids: readonly string[]): Promise<TokenRow[]> =>
    whereAmong<TokenRow>(knex, knex('tokens').select(), column, ids);
  for (let rows = await among('token_id', roots); rows.length > 0;) {
    const ids = rows.map((row) => row.token_id);
    await whereAmong(knex, knex('tokens').delete(), 'token_id', ids);
    await audit(transaction, author, rows.map(tokenOf).flatMap(endOf));
    rows = await among('parent_id', ids);
  }
  state.accessEpoch++;
}

function endOf(token: Token): AuditEntry[] {
  const action = AUDITED[token.kind]?.[1];
  // An OAuth 2.1 access token is only the present form of its grant.
  const isPassing = isExpired(token) || isStandIn(token) || (token.kind === 'bearer' && token.consumerKey);
  return action && !isPassing ? [{ action, target: token.login, before: factsOf(token) }] : [];
}

function factsOf({ id, name, scopes, expiresAt }: NewToken & { readonly id: string }): object {
  return { id, name: name || undefined, scopes, expires: expiresAt && new Date(expiresAt).toISOString() };
}

export function isStandIn({ kind, name }: Token): boolean {
  return kind === 'session' && name === LINK_SESSION_NAME;
}
