import type { Knex } from 'knex';
import { parseScopes, type Scope } from '../../foundation/base/actor.js';
import type { Database } from '../../foundation/db/database.js';
import { AccessCache } from '../../foundation/freshness/access-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';

/** An application that may ask users for access. */
export interface Consumer {
  readonly key: string;
  readonly secret: string;
  readonly name: string;
  /** Empty if it can only be shown a verifier. */
  readonly callback: string;
  readonly rsaPublicKey: string;
  /** The most that it may ask for. */
  readonly scopes: readonly Scope[];
  readonly createdAt: number;
}

/** What the server hands out as keys and tokens. Anything else need not be looked up. */
export const KEY_SHAPE = /^[0-9a-f]{1,64}$/;

export class ConsumerStore {
  private readonly byKey: AccessCache<Consumer | undefined>;

  constructor(
    private readonly database: Database,
    freshness: Freshness,
  ) {
    this.byKey = new AccessCache(freshness, { max: 1000 });
  }

  async find(key: string): Promise<Consumer | undefined> {
    return KEY_SHAPE.test(key)
      ? this.byKey.get(key, async () => (await this.list({ consumer_key: key }))[0])
      : undefined;
  }

  /** Oldest first. */
  async list(where = {}): Promise<Consumer[]> {
    const rows = await this.database
      .reader('oauth_consumers')
      .select<(Omit<Consumer, 'scopes'> & { scopes: string })[]>([
        'consumer_key as key',
        'secret',
        'name',
        'callback',
        'rsa_public_key as rsaPublicKey',
        'scopes',
        'created_at as createdAt',
      ])
      .where(where)
      .orderBy(['created_at', 'consumer_key']);
    return rows.map((row) => ({ ...row, scopes: parseScopes(row.scopes) }));
  }
}

export async function insertConsumer(
  knex: Knex,
  { key, rsaPublicKey, scopes, createdAt, ...rest }: Consumer,
): Promise<void> {
  const renamed = {
    consumer_key: key,
    rsa_public_key: rsaPublicKey,
    scopes: scopes.join(' '),
    created_at: createdAt,
  };
  await knex('oauth_consumers').insert({ ...rest, ...renamed });
}
