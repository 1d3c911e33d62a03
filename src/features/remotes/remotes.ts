import { OAuthFlow, WikiClient } from '../../../clients/index.js';
import { requireScope, requireUser, type Actor } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { audit } from '../../foundation/changes/audit-log.js';
import { insertRows } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import { httpUrl } from '../../foundation/settings/kinds.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { ConsumerCredentials, OAuthCredentials } from '../../identity/oauth/consumers.js';
import { boundedFetch, fromRemote } from './remote-fetch.js';

export interface Remote extends ConsumerCredentials {
  readonly name: string;
  readonly url: string;
}

export type LinkCredentials = Pick<OAuthCredentials, 'token' | 'tokenSecret'> & Partial<ConsumerCredentials>;

const COLUMNS = ['name', 'url', 'consumer_key as consumerKey', 'consumer_secret as consumerSecret'];

/** Other wikis that an administrator has registered, and each user's own credentials for them. */
export class Remotes {
  constructor(
    private readonly database: Database,
    private readonly access: Access,
    private readonly settings: Settings,
  ) {}

  async add(actor: Actor, { name, url: given, consumerKey, consumerSecret }: Remote): Promise<void> {
    this.access.requireAdmin(actor);
    const url = httpUrl.safeParse(given).data;
    if (!url) throw new Fault('invalidParams', `${quote(given)} is not an http or https URL`);
    if (!/^[\w.-]{1,64}$/.test(name))
      throw new Fault('invalidParams', 'a name has 1 to 64 letters, digits, "_", "." or "-"');
    await this.database.write(async (transaction) => {
      const { knex } = transaction;
      // Replacing it would send users' credentials to a wiki that they never linked.
      if (await knex('remotes').where({ name }).first<unknown>())
        throw new Fault('targetExists', `remove the remote ${name} first`);
      await knex('remotes').insert({ name, url, consumer_key: consumerKey, consumer_secret: consumerSecret });
      await audit(transaction, actor, { action: 'remote.add', target: name, after: { url } });
    });
  }

  async remove(actor: Actor, name: string): Promise<void> {
    this.access.requireAdmin(actor);
    const { url } = await this.named(name);
    await this.database.write(async (transaction) => {
      const { knex } = transaction;
      await audit(transaction, actor, { action: 'remote.remove', target: name, before: { url } });
      await knex('remote_links').where({ remote: name }).delete();
      await knex('remotes').where({ name }).delete();
    });
  }

  async list(actor: Actor): Promise<{ name: string; url: string; linked: boolean }[]> {
    requireScope(actor, 'read');
    const { reader } = this.database;
    const linked = await reader('remote_links')
      .where({ login: actor.user?.login ?? '', pending: 0 })
      .pluck<string[]>('remote');
    const remotes = await reader('remotes').select<Remote[]>(COLUMNS).orderBy('name');
    return remotes.map(({ name, url }) => ({ name, url, linked: linked.includes(name) }));
  }

  async link(actor: Actor, name: string, credentials: LinkCredentials): Promise<void> {
    linkOwner(actor);
    const remote = await this.named(name);
    await fromRemote(this.connect(remote, credentials).call('core.whoAmI'));
    await this.store(actor, name, 0, credentials);
  }

  /** Gives the page of the remote at which the user agrees and is shown a verifier. */
  async startLink(actor: Actor, name: string): Promise<string> {
    linkOwner(actor);
    const { authorizeUrl, ...pending } = await fromRemote(this.flow(await this.named(name)).start());
    await this.store(actor, name, 1, pending);
    return authorizeUrl;
  }

  async finishLink(actor: Actor, name: string, verifier: string): Promise<void> {
    const flow = this.flow(await this.named(name));
    const { token, tokenSecret } = await fromRemote(
      flow.finish(await this.stored(actor, name, 1), verifier.trim()),
    );
    await this.unlink(actor, name);
    await this.store(actor, name, 0, { token, tokenSecret });
  }

  async unlink(actor: Actor, name: string): Promise<void> {
    await this.database
      .writer('remote_links')
      .where({ login: linkOwner(actor), remote: name })
      .delete();
  }

  /** Signs with the actor's own credentials. */
  async clientFor(actor: Actor, name: string): Promise<WikiClient> {
    return this.connect(await this.named(name), await this.stored(actor, name, 0));
  }

  private connect(remote: Remote, own: LinkCredentials): WikiClient {
    const consumer = {
      consumerKey: own.consumerKey ?? remote.consumerKey,
      consumerSecret: own.consumerSecret ?? remote.consumerSecret,
    };
    return new WikiClient({
      url: remote.url,
      oauth: { ...own, ...consumer },
      retries: 0,
      fetch: boundedFetch(this.settings),
    });
  }

  private flow({ url, consumerKey, consumerSecret }: Remote): OAuthFlow {
    return new OAuthFlow({ url, consumerKey, consumerSecret, fetch: boundedFetch(this.settings) });
  }

  private async named(name: string): Promise<Remote> {
    const remote = await this.database.reader('remotes').where({ name }).first<Remote | undefined>(COLUMNS);
    if (!remote) throw new Fault('notFound', `no remote is named ${quote(name)}`);
    return remote;
  }

  private async stored(actor: Actor, remote: string, pending: 0 | 1): Promise<LinkCredentials> {
    const own = { login: linkOwner(actor), remote, pending };
    const row = await this.database
      .reader('remote_links')
      .where(own)
      .first<{ credentials: string } | undefined>('credentials');
    if (!row)
      throw new Fault('notFound', `you have no link to ${remote}; call remote.link or remote.startLink`);
    return JSON.parse(row.credentials) as LinkCredentials;
  }

  private store(actor: Actor, remote: string, pending: 0 | 1, credentials: LinkCredentials): Promise<void> {
    const key = { login: linkOwner(actor), remote, pending };
    return insertRows(
      this.database.writer,
      'remote_links',
      [{ ...key, credentials: JSON.stringify(credentials) }],
      { key: Object.keys(key) },
    );
  }
}

/** Making a link and using it both count as writing. */
function linkOwner(actor: Actor): string {
  requireScope(actor, 'write');
  return requireUser(actor).login;
}
