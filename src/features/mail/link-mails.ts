import { LRUCache } from 'lru-cache';
import { LINK_HOURS, newLink, type LinkPurpose } from '../../identity/auth/password-links.js';
import { setMark } from '../../identity/auth/user-marks.js';
import type { Domain } from '../../wiki/domain.js';
import type { Mail, Transport } from './transport.js';

const RETRY_MS = 20_000;

interface DueLink {
  readonly login: string;
  readonly purpose: LinkPurpose;
}

/** Mails the invitations and password resets that are waiting. */
export class LinkMails {
  /** The logins whose mail the server has put off. */
  private readonly retries = new LRUCache<string, true>({ max: 10_000, ttl: RETRY_MS });

  constructor(
    private readonly wiki: Domain,
    private readonly transport: Transport,
  ) {}

  async due(): Promise<DueLink[]> {
    const rows = await this.wiki.database
      .reader('user_marks')
      .whereIn('mark', ['invite-due', 'reset-due'])
      .select<{ login: string; mark: string }[]>();
    return rows
      .filter(({ login }) => !this.retries.has(login))
      .map(({ login, mark }) => ({ login, purpose: mark === 'invite-due' ? 'invite' : 'reset' }));
  }

  async send({ login, purpose }: DueLink): Promise<void> {
    const { database, accounts, log } = this.wiki;
    const account = await accounts.findAny(login);
    if (account && !account.marks.includes('suspended')) {
      const path = await database.write((transaction) => newLink(transaction, login, purpose));
      const refusal = await this.transport.send(account.user, this.mailFor(login, purpose, path));
      if (refusal) log.warn({ user: login, ...refusal }, 'a link to choose a password was not mailed');
      if (refusal && !refusal.isFinal) return void this.retries.set(login, true);
    }
    await database.write((transaction) => setMark(transaction, login, `${purpose}-due`, false));
  }

  private mailFor(login: string, purpose: LinkPurpose, path: string): Mail {
    const { settings, address } = this.wiki;
    const { title } = settings;
    const link = `${address.url}${path}`;
    if (purpose === 'invite') {
      return {
        subject: `Your account at ${title}`,
        text: `You have been given an account at ${title}. Your user name is ${login}.\n\nChoose your password here:\n\n${link}\n\nThe link works once, for ${LINK_HOURS.invite / 24} days.\n`,
      };
    }
    return {
      subject: `A new password for ${title}`,
      text: `Someone has asked for a new password for ${login} at ${title}.\n\nChoose it here:\n\n${link}\n\nThe link works once, for an hour. If you did not ask for it, ignore this mail. Your password then stays as it is.\n`,
    };
  }
}
