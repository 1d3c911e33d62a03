import { LRUCache } from 'lru-cache';
import { anonymous, networkOf, type Actor, type User } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import type { Log } from '../../foundation/base/log.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { foldCase, isPlainName } from '../../foundation/base/text.js';
import { audit } from '../../foundation/changes/audit-log.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Access } from '../access/access.js';
import type { Accounts } from './accounts.js';
import { ANYONE, whyUnable } from './backend.js';
import type { Account, Backends } from './backends/backends.js';
import { insertToken, isExpired, readTokens } from './token-store.js';
import { checkNewPassword, requireLastingCredential } from './user-fields.js';
import { setMark } from './user-marks.js';
import { requireAbility, whyUnableFor, type UserWriter } from './user-writer.js';

export type LinkPurpose = 'invite' | 'reset';

export const PASSWORD_PATH = '/auth/password';
export const RESET_PATH = '/auth/reset';
export const LINK_HOURS: Readonly<Record<LinkPurpose, number>> = { invite: 7 * 24, reset: 1 };

/** In this time an account gets one reset mail, and an address may ask ten times. */
const RESET_PAUSE_MS = 5 * 60_000;
const REQUESTS_PER_ADDRESS = 10;
const MOST_WAITING_REQUESTS = 100;

interface PasswordLinkParts {
  readonly database: Database;
  readonly backends: Backends;
  readonly accounts: Accounts;
  readonly userWriter: UserWriter;
  readonly access: Access;
  readonly log: Log;
}

/**
 * Invitations and password resets: links that let their holder choose an account's password, once. For one that is
 * to be mailed, only a mark is stored. The link is made as the mail goes out, so that no secret waits in the database.
 */
export class PasswordLinks {
  /** Set by the feature that sends the mail. */
  hasMail = false;
  private readonly requests = new LRUCache<string, number>({
    max: 10_000,
    ttl: RESET_PAUSE_MS,
    noUpdateTTL: true,
  });
  private waiting = 0;
  private queued = Promise.resolve();

  constructor(private readonly parts: PasswordLinkParts) {}

  canMail({ mail }: User): boolean {
    return this.hasMail && mail !== '';
  }

  /** For an administrator. Has the link mailed if it can be, and otherwise gives its path. */
  async send(actor: Actor, login: string, purpose: LinkPurpose, byMail = true): Promise<string | undefined> {
    const { database, accounts, access } = this.parts;
    access.requireAdmin(actor);
    requireLastingCredential(actor);
    const account = await accounts.findAny(login);
    if (!account) throw new Fault('userMissing', quote(login));
    requireAbility(account, 'password');
    const { user, marks } = account;
    if (marks.includes('suspended'))
      throw new Fault('invalidParams', `${user.login} is suspended; resume them first`);
    return database.write(async (transaction) => {
      if (byMail && this.canMail(user))
        return this.queue(transaction, actor, user.login, purpose).then(() => undefined);
      await audit(transaction, actor, {
        action: `user.${purpose}`,
        target: user.login,
        after: { mailed: false },
      });
      return newLink(transaction, user.login, purpose);
    });
  }

  async queue(transaction: Transaction, actor: Actor, login: string, purpose: LinkPurpose): Promise<void> {
    if (await setMark(transaction, login, `${purpose}-due`))
      await audit(transaction, actor, { action: `user.${purpose}`, target: login, after: { mailed: true } });
  }

  /** For anyone. It returns before it looks for the account, so that not even its speed tells whether there is one. */
  requestReset(actor: Actor, loginOrMail: string): void {
    if (!this.hasMail)
      throw new Fault('unsupported', 'this wiki sends no mail; ask an administrator for a link');
    const network = networkOf(actor.address);
    const count = (this.requests.get(network) ?? 0) + 1;
    this.requests.set(network, count);
    if (count > REQUESTS_PER_ADDRESS || this.waiting >= MOST_WAITING_REQUESTS) {
      const data = { retryAfter: RESET_PAUSE_MS / 1000 };
      throw new Fault('throttled', 'too many requests for a new password; try again in five minutes', {
        data,
      });
    }
    this.waiting++;
    this.queued = this.queued
      .then(() => this.queueResets(actor, loginOrMail.trim()))
      .catch((err: unknown) => this.parts.log.warn({ err }, 'a request for a new password was lost'))
      .finally(() => this.waiting--);
  }

  /** Resolves when the requests so far are stored. */
  stored(): Promise<void> {
    return this.queued;
  }

  /** Whose password this link sets. */
  async accountOf(token: string): Promise<Account> {
    const { database, accounts } = this.parts;
    const [link] = await readTokens(database.reader, { digest: sha256(token), kind: 'password' });
    const account = link && !isExpired(link) ? await accounts.findAny(link.login) : undefined;
    if (!account || account.marks.includes('suspended')) throw linkEnded();
    return account;
  }

  /** Gives the login. */
  async use(address: string, token: string, password: string): Promise<string> {
    const { database, backends, userWriter } = this.parts;
    const account = await this.accountOf(token);
    const spend = async ({ knex }: Transaction): Promise<void> => {
      if (
        !(await knex('tokens')
          .where({ digest: sha256(token) })
          .delete())
      )
        throw linkEnded();
    };
    const actor: Actor = { ...anonymous(address), user: account.user, proof: 'token' };
    if (account.home === backends.own) {
      await userWriter.update(actor, account, { password }, spend);
    } else {
      // Another program's database cannot share the transaction.
      checkNewPassword(password);
      await database.write(spend);
      await userWriter.update(actor, account, { password });
    }
    return account.user.login;
  }

  private async queueResets(actor: Actor, given: string): Promise<void> {
    for (const account of await this.accountsKnownAs(given)) {
      const { user, marks } = account;
      if (!this.canMail(user) || whyUnableFor(account, 'password') || marks.includes('suspended')) continue;
      await this.parts.database.write(async (transaction) => {
        const earlier = await readTokens(transaction.knex, {
          login: user.login,
          kind: 'password',
          name: 'reset',
        });
        if (!earlier.some(({ createdAt }) => createdAt > Date.now() - RESET_PAUSE_MS))
          await this.queue(transaction, actor, user.login, 'reset');
      });
    }
  }

  private async accountsKnownAs(given: string): Promise<Account[]> {
    const { backends, accounts } = this.parts;
    const home = backends.forNewUsers();
    const isAddress = isPlainName(given) && given.includes('@') && !whyUnable(home, 'list');
    const candidates = (isAddress ? await home.list?.({ ...ANYONE, mail: given }, 0, 100) : undefined) ?? [];
    const logins = candidates
      .filter(({ mail }) => foldCase(mail) === foldCase(given))
      .map(({ login }) => login);
    const found = await Promise.all(
      (logins.length > 0 ? logins : [given]).map((login) => accounts.findAny(login)),
    );
    return found.flatMap((account) => account ?? []);
  }
}

/** Gives its path. It replaces the account's earlier link for that purpose. */
export async function newLink({ knex }: Transaction, login: string, purpose: LinkPurpose): Promise<string> {
  const link = { kind: 'password', login, name: purpose } as const;
  await knex('tokens').where(link).delete();
  const expiresAt = Date.now() + LINK_HOURS[purpose] * 3_600_000;
  const { token } = await insertToken(knex, { ...link, scopes: [], expiresAt });
  return `${PASSWORD_PATH}?token=${token}`;
}

function linkEnded(): Fault {
  return new Fault('notFound', 'this link has expired or was already used; ask for a new one');
}
