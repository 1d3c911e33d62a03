import type { Knex } from 'knex';
import { randomBytes } from 'node:crypto';
import type { Actor } from '../../foundation/base/actor.js';
import { LOCAL_OPERATOR } from '../../foundation/base/actor.js';
import { Fault, limitExceeded, quote } from '../../foundation/base/fault.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { audit } from '../../foundation/changes/audit-log.js';
import type { Database } from '../../foundation/db/database.js';
import { dialectOf } from '../../foundation/db/dialects/index.js';
import { execute } from '../../foundation/db/statement.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { Accounts } from '../../identity/auth/accounts.js';
import { SECRET_PREFIX, withoutCredentials } from './delivery.js';
import type { Hook, HookKind, Stop } from './webhook-table.js';
import { deleteHook, HOOK_KINDS, insertHook, readHooks, updateHook } from './webhook-table.js';

const SECRET_BYTES = 32;
const MOST_OLD_SECRETS = 5;
const LONGEST_URL = 2000;

const STOPS: Readonly<Record<Stop, string>> = {
  copy: 'this database is a copy of the one in which it was added',
  removal: 'its owner was removed',
  receiver: 'the receiver answered 410 Gone',
};

export interface HookFilter {
  readonly namespace: string;
  /** By default all. */
  readonly kinds?: readonly HookKind[] | undefined;
}

/** With whose rights a hook reads the change log, or else why it may not deliver. */
export type Standing =
  { readonly reader: Actor; readonly stopped?: undefined } | { readonly stopped: string };

/** A hook without its secrets. */
export interface HookStatus extends Omit<
  Hook,
  'secret' | 'oldSecrets' | 'place' | 'stoppedBy' | 'holder' | 'freeAt'
> {
  readonly stopped: string | undefined;
  /** The entries of the change log after its position, of which some may not be for it. */
  readonly behind: number;
  readonly retryAt: number | undefined;
}

interface WebhookParts {
  readonly database: Database;
  readonly freshness: Freshness;
  readonly accounts: Accounts;
  readonly access: Access;
  readonly ids: IdReader;
  readonly settings: Settings;
}

/** The URLs that administrators have registered to hear of changes. */
export class Webhooks {
  private place: string | undefined;

  constructor(private readonly parts: WebhookParts) {}

  async add(actor: Actor, url: string, filter: HookFilter): Promise<{ id: string; secret: string }> {
    const { database, access, ids, settings } = this.parts;
    access.requireAdmin(actor);
    const { kinds = HOOK_KINDS.filter((kind) => kind !== 'access') } = filter;
    if (kinds.length === 0)
      throw new Fault('invalidParams', 'the list of kinds is empty; leave it out for all');
    const namespace = ids.clean(filter.namespace);
    if (!namespace && /[^\s:*]/.test(filter.namespace))
      throw new Fault('invalidParams', `the namespace ${quote(filter.namespace)} has no letter or digit`);

    const [id, secret] = [randomSecret(8), newSecret()];
    const target = {
      url: checkedUrl(url),
      namespace,
      kinds: HOOK_KINDS.filter((kind) => kinds.includes(kind)),
    };
    const unused = { oldSecrets: [], lastError: '', failedAt: 0, holder: '', freeAt: 0 };
    const hook = {
      id,
      secret,
      createdAt: Date.now(),
      ...target,
      ...unused,
      ...(await this.startedBy(actor)),
    };
    await database.write(async (transaction) => {
      const { knex, state } = transaction;
      if ((await readHooks(knex)).length >= settings.maxWebhooks)
        throw limitExceeded('there are too many webhooks', 'maxWebhooks', settings.maxWebhooks);
      await insertHook(knex, { ...hook, position: state.lastChange });
      await audit(transaction, actor, { action: 'webhook.add', target: id, after: factsOf(hook) });
      // By this, a process that knows of no hook hears that it should look.
      state.accessEpoch++;
    });
    return { id, secret };
  }

  async list(actor: Actor): Promise<HookStatus[]> {
    const { database, freshness, access } = this.parts;
    access.requireAdmin(actor);
    const hooks = await readHooks(database.reader);
    const { lastChange } = await freshness.current();
    return Promise.all(
      hooks.map(async (hook) => {
        const { id, namespace, kinds, owner, createdAt, position, failures, lastError, failedAt } = hook;
        const { stopped } = await this.standingOf(hook);
        return {
          ...{ id, url: withoutCredentials(hook.url), namespace, kinds, owner, createdAt, stopped },
          ...{ position, behind: lastChange - position, failures, lastError, failedAt },
          retryAt: failures > 0 && !stopped && !hook.holder ? hook.freeAt : undefined,
        };
      }),
    );
  }

  async remove(actor: Actor, id: string): Promise<void> {
    this.parts.access.requireAdmin(actor);
    await this.parts.database.write(async (transaction) => {
      const before = factsOf(await existingHook(transaction.knex, id));
      await deleteHook(transaction.knex, id);
      await audit(transaction, actor, { action: 'webhook.remove', target: id, before });
    });
  }

  /** Gives a new secret. Earlier ones sign beside it for at most `overlap` more seconds. */
  async rotateSecret(actor: Actor, id: string, overlap: number): Promise<{ secret: string }> {
    this.parts.access.requireAdmin(actor);
    const secret = newSecret();
    await this.parts.database.write(async (transaction) => {
      const { knex } = transaction;
      const hook = await existingHook(knex, id);
      const now = Date.now();
      // Not only the last: if that one's reply was lost, the receiver still has the one before.
      const oldSecrets = [...hook.oldSecrets, { secret: hook.secret, until: Infinity }]
        .map((old) => ({ ...old, until: Math.min(old.until, now + overlap * 1000) }))
        .filter(({ until }) => until > now);
      if (oldSecrets.length > MOST_OLD_SECRETS)
        throw new Fault(
          'limitExceeded',
          `${MOST_OLD_SECRETS} earlier secrets still sign; end them with an overlap of 0`,
        );
      await updateHook(knex, { id }, { secret, oldSecrets });
      await audit(transaction, actor, { action: 'webhook.rotate', target: id, after: { overlap } });
    });
    return { secret };
  }

  /** Makes it the actor's, and has it go on from its position at once. */
  async resume(actor: Actor, id: string): Promise<void> {
    this.parts.access.requireAdmin(actor);
    const started = await this.startedBy(actor);
    await this.parts.database.write(async (transaction) => {
      const { knex } = transaction;
      const hook = await existingHook(knex, id);
      // A delivery that is under way keeps its lease.
      await updateHook(knex, { id }, { ...started, freeAt: hook.holder ? hook.freeAt : 0 });
      const change = { before: factsOf(hook), after: factsOf({ ...hook, ...started }) };
      await audit(transaction, actor, { action: 'webhook.resume', target: id, ...change });
    });
  }

  /** Asked before each delivery, since the owner's groups may change in another program. */
  async standingOf({ stoppedBy, place, owner }: Hook): Promise<Standing> {
    if (stoppedBy) return { stopped: STOPS[stoppedBy] };
    if (place !== (await this.ownPlace())) return { stopped: STOPS.copy };
    if (!owner) return { reader: LOCAL_OPERATOR };
    const user = await this.parts.accounts.find(owner);
    const reader: Actor = { user, proof: 'token', scopes: ['read'], address: '' };
    return user && this.parts.access.isAdmin(reader)
      ? { reader }
      : { stopped: 'its owner is not an administrator' };
  }

  private async startedBy(actor: Actor): Promise<Pick<Hook, 'owner' | 'place' | 'stoppedBy' | 'failures'>> {
    return { owner: actor.user?.login ?? '', place: await this.ownPlace(), stoppedBy: '', failures: 0 };
  }

  /** Where this database is, by which a restored copy is told from the original. */
  private async ownPlace(): Promise<string> {
    if (this.place !== undefined) return this.place;
    const { reader } = this.parts.database;
    const [row] = await execute<{ place: string }>(reader, {
      sql: dialectOf(reader).selectPlace,
      values: [],
    });
    return (this.place = row?.place ?? '');
  }
}

function newSecret(): string {
  return SECRET_PREFIX + randomBytes(SECRET_BYTES).toString('base64');
}

async function existingHook(knex: Knex, id: string): Promise<Hook> {
  const [hook] = await readHooks(knex, { id });
  if (!hook) throw new Fault('notFound', `no webhook has the id ${quote(id)}`);
  return hook;
}

/** For the audit log. Many services put a secret in a URL's path. */
function factsOf({
  url,
  namespace,
  kinds,
  owner,
}: Pick<Hook, 'url' | 'namespace' | 'kinds' | 'owner'>): object {
  return { origin: new URL(url).origin, namespace, kinds, owner };
}

/** A URL may hold a secret, so no fault repeats it. */
function checkedUrl(given: string): string {
  const url = /^\s*https?:\/\/\S+\s*$/i.test(given) ? URL.parse(given.trim()) : null;
  if (!url)
    throw new Fault(
      'invalidParams',
      'the URL must start with http:// or https:// and a host, and have no blanks',
    );
  url.hash = '';
  if (url.href.length <= LONGEST_URL) return url.href;
  throw new Fault('invalidParams', `the URL has more than ${LONGEST_URL} characters`);
}
