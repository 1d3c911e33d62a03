import { hash } from 'node:crypto';
import { parseScopes, type Actor, type Scope } from '../../foundation/base/actor.js';
import { randomSecret, secretsMatch, sha256 } from '../../foundation/base/secrets.js';
import type { Author } from '../../foundation/changes/audit-log.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import {
  insertToken,
  isExpired,
  issueToken,
  readTokens,
  revokeTokens,
  type Token,
} from '../../identity/auth/token-store.js';
import { requireInPerson } from '../../identity/oauth/flow.js';
import type { Domain } from '../../wiki/domain.js';
import type { Client } from './clients.js';
import { problem } from './problem.js';

// A grant is three kinds of row in the table of tokens, each made from the one before: the code, the refresh token,
// and the access tokens. Revoking one ends those after it. The refresh token is the row's own token, a dot, and a
// secret that changes at each use. An old one is thus still recognised, and ends the grant as stolen.

const CODE_SECONDS = 300;
const ACCESS_SECONDS = 3600;

export interface Authorization {
  readonly client: Client;
  readonly redirectUri: string;
  readonly challenge: string;
  readonly scopes: readonly Scope[];
}

/** A request to the token endpoint, from a client that has been authenticated. */
export interface Exchange {
  readonly clientKey: string;
  readonly form: URLSearchParams;
  readonly address: string;
}

export async function issueCode({ database }: Domain, actor: Actor, asked: Authorization): Promise<string> {
  const { client, redirectUri, challenge, scopes } = asked;
  const code = {
    ...{ login: requireInPerson(actor), name: client.name, consumerKey: client.key, scopes },
    ...{ secret: `${challenge} ${sha256(redirectUri)}`, expiresAt: Date.now() + CODE_SECONDS * 1000 },
  };
  return (await database.write(({ knex }) => insertToken(knex, { kind: 'code', ...code }))).token;
}

export async function redeemCode(wiki: Domain, exchange: Exchange): Promise<object> {
  const { form } = exchange;
  const code = await find(wiki, exchange, 'code', form.get('code') ?? '');
  const [challenge = '', redirectDigest] = code.secret?.split(' ') ?? [];
  const redirectUri = form.get('redirect_uri');
  if (!secretsMatch(challenge, hash('sha256', form.get('code_verifier') ?? '', 'base64url')))
    throw problem('invalid_grant', 'code_verifier does not match the challenge');
  if (redirectDigest && redirectUri !== null && sha256(redirectUri) !== redirectDigest)
    throw problem('invalid_grant', 'redirect_uri is not the one that the code was sent to');

  // A code that has been used keeps only its challenge.
  return spend(
    wiki,
    exchange,
    code,
    { was: redirectDigest && code.secret, becomes: challenge },
    async (transaction) => {
      const [{ login, name, consumerKey, scopes }, turn] = [code, randomSecret()];
      const expiresAt = Date.now() + wiki.settings.oauthTokenSeconds * 1000;
      const grant = {
        kind: 'refresh',
        login,
        name,
        consumerKey,
        scopes,
        expiresAt,
        parentId: code.id,
        secret: sha256(turn),
      } as const;
      const { id, token } = await issueToken(transaction, authorOf(code, exchange), grant);
      return tokensFor(transaction, { ...grant, id }, `${token}.${turn}`);
    },
  );
}

export async function refresh(wiki: Domain, exchange: Exchange): Promise<object> {
  const [token = '', turn = ''] = (exchange.form.get('refresh_token') ?? '').split('.');
  const grant = await find(wiki, exchange, 'refresh', token);
  const asked = parseScopes(exchange.form.get('scope') ?? '');
  const scopes = grant.scopes.filter((scope) => asked.length === 0 || asked.includes(scope));
  if (scopes.length === 0) throw problem('invalid_scope', 'the user has granted none of these scopes');
  const next = randomSecret();
  return spend(wiki, exchange, grant, { was: sha256(turn), becomes: sha256(next) }, (transaction) =>
    tokensFor(transaction, { ...grant, scopes }, `${token}.${next}`),
  );
}

/** RFC 7009: a token that is unknown counts as revoked. */
export async function revoke({ database }: Domain, exchange: Exchange): Promise<object> {
  const [given = ''] = (exchange.form.get('token') ?? '').split('.');
  const [token] = await readTokens(database.reader, {
    digest: sha256(given),
    consumer_key: exchange.clientKey,
  });
  if (token)
    await database.write((transaction) => revokeTokens(transaction, authorOf(token, exchange), [token.id]));
  return {};
}

async function find(
  { database, accounts }: Domain,
  { clientKey }: Exchange,
  kind: 'code' | 'refresh',
  given: string,
): Promise<Token> {
  const [token] = await readTokens(database.reader, { digest: sha256(given), kind, consumer_key: clientKey });
  if (token && !isExpired(token) && (await accounts.find(token.login))) return token;
  throw problem(
    'invalid_grant',
    `the ${kind === 'code' ? 'code' : 'refresh token'} is unknown, expired or revoked`,
  );
}

/** Replaces a row's secret and runs `then`. If the secret is no longer what it `was`, ends the grant instead. */
async function spend(
  { database }: Domain,
  exchange: Exchange,
  token: Token,
  { was = '', becomes }: { readonly was: string | undefined; readonly becomes: string },
  then: (transaction: Transaction) => Promise<object>,
): Promise<object> {
  const answer = await database.write(async (transaction) => {
    if (
      await transaction.knex('tokens').where({ token_id: token.id, secret: was }).update({ secret: becomes })
    )
      return then(transaction);
    await revokeTokens(transaction, authorOf(token, exchange), [token.id]);
    return undefined;
  });
  if (!answer)
    throw problem('invalid_grant', 'it was used before, so all that came from it has been revoked');
  return answer;
}

async function tokensFor(
  { knex }: Transaction,
  grant: Omit<Token, 'createdAt'>,
  refreshToken: string,
): Promise<object> {
  const { id: parentId, login, name, consumerKey, scopes } = grant;
  const seconds = Math.min(ACCESS_SECONDS, Math.ceil(((grant.expiresAt ?? Infinity) - Date.now()) / 1000));
  const expiresAt = Math.min(Date.now() + seconds * 1000, grant.expiresAt ?? Infinity);
  const { token } = await insertToken(knex, {
    kind: 'bearer',
    login,
    name,
    consumerKey,
    scopes,
    parentId,
    expiresAt,
  });
  return {
    access_token: token,
    token_type: 'Bearer',
    expires_in: seconds,
    refresh_token: refreshToken,
    scope: scopes.join(' '),
  };
}

function authorOf({ login }: Token, { address }: Exchange): Author {
  return { user: { login }, proof: 'oauth', address };
}
