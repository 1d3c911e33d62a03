import type { Knex } from 'knex';
import { parseScopes, type Scope } from '../../foundation/base/actor.js';
import { randomSecret, sha256 } from '../../foundation/base/secrets.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';

const TOKEN_BYTES = 24;
/** No other session has a name. */
const LINK_SESSION_NAME = 'signed links';

export type TokenKind = 'session' | 'bearer' | 'oauth';

export interface NewToken {
  readonly kind: TokenKind;
  readonly login: string;
  readonly name: string;
  readonly scopes: readonly Scope[];
  readonly expiresAt?: number | undefined;
  /** The token that made this one, and with which it is revoked. */
  readonly parentId?: string | undefined;
  /** For OAuth. */
  readonly consumerKey?: string | undefined;
  readonly secret?: string | undefined;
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
}

/** Sessions, Bearer tokens and OAuth access tokens. It checks no permission. */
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

  add(token: NewToken): Promise<IssuedToken> {
    return this.database.write(({ knex }) => insertToken(knex, token));
  }

  revoke(id: string): Promise<void> {
    return this.database.write((transaction) => revokeTokens(transaction, [id]));
  }

  /** Revokes an application's tokens for one user, and any consent that it has not yet exchanged for a token. */
  revokeGrant(login: string, consumerKey: string): Promise<void> {
    return this.database.write((transaction) =>
      revokeGrants(transaction, { login, consumer_key: consumerKey }),
    );
  }

  async removeExpired(): Promise<void> {
    await this.database.writer('tokens').where('expires_at', '<', Date.now()).delete();
  }

  private async select(where: Partial<TokenRow>): Promise<Token[]> {
    const rows = await this.database
      .reader<TokenRow>('tokens')
      .where(where)
      .orderBy(['created_at', 'token_id']);
    return rows.map(tokenOf);
  }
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
  });
  return issued;
}

/** Without a login, those of every user. */
export async function revokeGrants(
  transaction: Transaction,
  where: { consumer_key: string; login?: string },
): Promise<void> {
  const { knex } = transaction;
  await knex('oauth_requests').where(where).delete();
  await revokeTokens(transaction, await knex('tokens').where(where).pluck<string[]>('token_id'));
}

/** With every token made from them. */
export async function revokeTokens({ knex, state }: Transaction, roots: readonly string[]): Promise<void> {
  for (let ids = roots; ids.length > 0;) {
    await whereAmong(knex, knex('tokens').delete(), 'token_id', ids);
    const children = await whereAmong<TokenRow>(knex, knex('tokens').select('token_id'), 'parent_id', ids);
    ids = children.map((row) => row.token_id);
  }
  state.accessEpoch++;
}
