import { parseScopes, type Scope } from '../base/actor.js';
import { randomSecret } from '../base/secrets.js';
import { AccessCache } from '../changes/access-cache.js';
import type { Freshness } from '../changes/freshness.js';
import type { Database } from '../db/database.js';

export interface OAuthCredentials {
  readonly consumerKey: string;
  readonly consumerSecret: string;
  readonly token: string;
  readonly tokenSecret: string;
}

export interface Grant {
  readonly consumerKey: string;
  readonly secret: string;
  readonly login: string;
  readonly scopes: readonly Scope[];
}

const KEY_SHAPE = /^[0-9a-f]{1,64}$/;

export class CredentialStore {
  private readonly consumerSecrets: AccessCache<string | undefined>;
  private readonly grants: AccessCache<Grant | undefined>;

  constructor(
    private readonly database: Database,
    freshness: Freshness,
  ) {
    this.consumerSecrets = new AccessCache(freshness, { max: 1000 });
    this.grants = new AccessCache(freshness, { max: 10_000 });
  }

  /** Makes a consumer and a token for it in one step, for a script that acts as one user. */
  async issue(login: string, scopes: readonly Scope[]): Promise<OAuthCredentials> {
    const [consumerKey, token] = [randomSecret(12), randomSecret(12)];
    const [consumerSecret, tokenSecret] = [randomSecret(), randomSecret()];
    const shared = { consumer_key: consumerKey, created_at: Date.now() };
    await this.database.write(async ({ knex }) => {
      await knex('oauth_consumers').insert({ ...shared, secret: consumerSecret, name: 'Command line' });
      await knex('oauth_tokens').insert({
        ...shared,
        token,
        secret: tokenSecret,
        login,
        scopes: scopes.join(' '),
      });
    });
    return { consumerKey, consumerSecret, token, tokenSecret };
  }

  async consumerSecret(consumerKey: string): Promise<string | undefined> {
    if (!KEY_SHAPE.test(consumerKey)) return undefined;
    return this.consumerSecrets.get(consumerKey, async () => {
      const query = this.database.reader('oauth_consumers').where({ consumer_key: consumerKey });
      return (await query.first<{ secret: string } | undefined>('secret'))?.secret;
    });
  }

  async grant(token: string): Promise<Grant | undefined> {
    if (!KEY_SHAPE.test(token)) return undefined;
    return this.grants.get(token, async () => {
      const row = await this.database
        .reader('oauth_tokens')
        .where({ token })
        .first<(Omit<Grant, 'scopes'> & { scopes: string }) | undefined>([
          'consumer_key as consumerKey',
          'secret',
          'login',
          'scopes',
        ]);
      return row && { ...row, scopes: parseScopes(row.scopes) };
    });
  }
}
