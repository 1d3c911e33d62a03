import { createPublicKey } from 'node:crypto';
import { DEFAULT_SCOPES, type Actor, type Scope } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { randomSecret, sha256 } from '../../foundation/base/secrets.js';
import { isPlainName } from '../../foundation/base/text.js';
import { audit } from '../../foundation/changes/audit-log.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Access } from '../access/access.js';
import { issueToken, revokeGrants } from '../auth/token-store.js';
import type { Tokens } from '../auth/tokens.js';
import { insertConsumer, type Consumer, type ConsumerStore } from './consumer-store.js';

export interface ConsumerOptions {
  readonly callback?: string | undefined;
  readonly rsaPublicKey?: string | undefined;
  readonly scopes?: readonly Scope[] | undefined;
  /** A secret. Adding with the same one again adds nothing, and gives the same credentials. */
  readonly idempotencyKey?: string | undefined;
}

export interface ConsumerCredentials {
  readonly consumerKey: string;
  readonly consumerSecret: string;
}

export interface OAuthCredentials extends ConsumerCredentials {
  readonly token: string;
  readonly tokenSecret: string;
}

/** Administration of OAuth consumers. */
export class Consumers {
  constructor(
    private readonly database: Database,
    private readonly store: ConsumerStore,
    private readonly tokens: Tokens,
    private readonly access: Access,
  ) {}

  async list(actor: Actor): Promise<Consumer[]> {
    this.access.requireAdmin(actor);
    return this.store.list();
  }

  async add(actor: Actor, name: string, options: ConsumerOptions = {}): Promise<ConsumerCredentials> {
    this.access.requireAdmin(actor);
    const consumer = newConsumer(name, options);
    const { idempotencyKey } = options;
    const key = idempotencyKey ? sha256(idempotencyKey).slice(0, consumer.key.length) : consumer.key;
    return this.database.write(async (transaction) => {
      const earlier = await transaction
        .knex('oauth_consumers')
        .where({ consumer_key: key })
        .first<{ secret: string } | undefined>('secret');
      if (!earlier) await register(transaction, actor, { ...consumer, key });
      return { consumerKey: key, consumerSecret: (earlier ?? consumer).secret };
    });
  }

  /** Makes a consumer and a token for it in one step, for a script that acts as one user. */
  async issue(
    actor: Actor,
    login: string,
    { scopes, expiresIn }: { scopes?: readonly Scope[]; expiresIn?: number } = {},
  ): Promise<OAuthCredentials> {
    this.access.requireAdmin(actor);
    const terms = await this.tokens.terms(actor, { name: 'Script', login, scopes, expiresIn });
    const consumer = newConsumer(`Script of ${terms.login}`.slice(0, 255), { scopes: terms.scopes });
    const tokenSecret = randomSecret();
    const { token } = await this.database.write(async (transaction) => {
      await register(transaction, actor, consumer);
      return issueToken(transaction, actor, {
        ...terms,
        kind: 'oauth',
        consumerKey: consumer.key,
        secret: tokenSecret,
      });
    });
    return { consumerKey: consumer.key, consumerSecret: consumer.secret, token, tokenSecret };
  }

  /** An empty key removes it. */
  async setKey(actor: Actor, key: string, rsaPublicKey: string): Promise<void> {
    const before = await this.existing(actor, key);
    const pem = publicKeyOf(rsaPublicKey);
    await this.database.write(async (transaction) => {
      await transaction.knex('oauth_consumers').where({ consumer_key: key }).update({ rsa_public_key: pem });
      const change = { before: factsOf(before), after: factsOf({ ...before, rsaPublicKey: pem }) };
      await audit(transaction, actor, { action: 'consumer.update', target: key, ...change });
      transaction.state.accessEpoch++;
    });
  }

  /** Ends its tokens too. */
  async remove(actor: Actor, key: string): Promise<void> {
    const before = factsOf(await this.existing(actor, key));
    await this.database.write(async (transaction) => {
      const own = { consumer_key: key };
      await transaction.knex('oauth_consumers').where(own).delete();
      await revokeGrants(transaction, actor, own);
      await audit(transaction, actor, { action: 'consumer.remove', target: key, before });
    });
  }

  private async existing(actor: Actor, key: string): Promise<Consumer> {
    this.access.requireAdmin(actor);
    const consumer = await this.store.find(key);
    if (!consumer) throw new Fault('notFound', `no consumer has the key ${quote(key)}`);
    return consumer;
  }
}

async function register(transaction: Transaction, actor: Actor, consumer: Consumer): Promise<void> {
  await insertConsumer(transaction.knex, consumer);
  await audit(transaction, actor, { action: 'consumer.add', target: consumer.key, after: factsOf(consumer) });
}

function factsOf({ name, callback, scopes, rsaPublicKey }: Consumer): object {
  // A callback's query may hold a secret.
  return {
    name,
    callback: callback.replace(/\?.*/s, ''),
    scopes,
    rsaKeyDigest: rsaPublicKey && sha256(rsaPublicKey),
  };
}

function newConsumer(
  name: string,
  { callback = '', rsaPublicKey = '', scopes = DEFAULT_SCOPES }: ConsumerOptions,
): Consumer {
  if (!isPlainName(name))
    throw new Fault('invalidParams', 'a consumer needs a name of 1 to 255 characters on one line');
  const checked = { callback: callbackOf(callback.trim()), rsaPublicKey: publicKeyOf(rsaPublicKey) };
  return {
    key: randomSecret(12),
    secret: randomSecret(),
    name,
    ...checked,
    scopes: [...new Set(scopes)],
    createdAt: Date.now(),
  };
}

/** Apps may have a scheme of their own, but none that a browser would run or read locally. */
export function isUnsafeCallback({ protocol }: URL): boolean {
  return /^(javascript|vbscript|data|blob|file|about):/.test(protocol);
}

function callbackOf(written: string): string {
  if (written === '' || written === 'oob') return '';
  const url = URL.canParse(written) ? new URL(written) : undefined;
  if (url && !isUnsafeCallback(url)) return url.href;
  throw new Fault('invalidParams', `the callback ${quote(written)} is not a URL that a user can be sent to`);
}

function publicKeyOf(pem: string): string {
  if (pem.trim() === '') return '';
  try {
    const key = createPublicKey(pem.trim().replace(/\r\n?/g, '\n'));
    if (key.asymmetricKeyType !== 'rsa') throw new Error('not RSA');
    return key.export({ type: 'spki', format: 'pem' }).toString();
  } catch (cause) {
    throw new Fault('invalidParams', 'the key must be an RSA public key or certificate in PEM', { cause });
  }
}
